; The display lock, INT 10h 5F70h, for portrait_boot.asm and splash_rom.asm.

INT10_VECTOR    equ 10h * 4
ROM_BLOCKS      equ 2                   ; in a ROM's header: its length, in units of 512 bytes

; A ROM is write-protected after POST, so the state lies in the BIOS data area, in the cursor of text page 6.
DATA_AREA       equ 40h
LOCK_STATE      equ 5dh                 ; a byte: LOCKED or not
LOCKED          equ 0a5h                ; which cannot be a row of a screen

VBE_DONE        equ 004fh
VBE_FAILED      equ 014fh
LOCK_CALL       equ 5f70h
LOCK_DONE       equ 005fh               ; how Intel's 5Fxxh functions report success

MISC_OUTPUT_READ  equ 3cch
MISC_OUTPUT_WRITE equ 3c2h
MEMORY_ENABLE     equ 02h

; The caller's registers, at BP. What is not written here is returned as it came.
struc caller
        resw 4                          ; DI, SI, BP, SP
.bx     resw 1
.dx     resw 1
.cx     resw 1
.ax     resw 1
endstruc

; Starts an INT 10h handler, with DS at the data area.
%macro enter_int10 0
        push ds
        push es
        pusha
        mov bp, sp
        cld
        push DATA_AREA
        pop ds
%endmacro

%macro leave_int10 0
        popa
        pop es
        pop ds
%endmacro

; Bit N - 1 is set if the lock swallows AH = N: set the cursor (which holds the state) or the page; scroll; write a
; character or a pixel; and the palette. It also swallows 00h, the mode set, and 13h, which writes a string.
SWALLOWED       equ (1 << 2 | 1 << 5 | 1 << 6 | 1 << 7 | 1 << 9 | 1 << 0ah | 1 << 0bh | 1 << 0ch | 1 << 0eh | 1 << 10h) >> 1

; Jumps to `refuse` or `return` for a call that the lock keeps out. Of VBE those are the mode set, 4F02h, and 4F04h to
; 4F09h: state, bank, line length, display start and palette. Changes CL and DI, but not for a VBE call.
%macro keep_out_while_locked 0
        cmp byte [LOCK_STATE], LOCKED
        jne %%open
        cmp ax, 4f09h
        ja %%open
        cmp ax, 4f02h
        jb %%vga
        cmp al, 03h
        jne refuse
%%vga:  cmp ah, 13h
        je return
        cmp ah, 10h
        ja %%open
        mov cl, ah
        mov di, SWALLOWED
        ror di, cl                      ; with AH = 0, CF stays set from the comparison
        jc return
%%open:
%endmacro

; 5F70h: BH = 1 locks, and BH = 0 unlocks. The CPU is cut off from A000h, while the display goes on showing the same
; memory. %1 names a macro with what else is to be done on locking; it must keep the registers.
%macro lock_or_unlock 1
        mov dx, MISC_OUTPUT_READ
        in al, dx
        or al, MEMORY_ENABLE
        cmp bh, 1
        ja pass_on
        jb %%store
        %1
        xor al, MEMORY_ENABLE
        mov bh, LOCKED
%%store:
        mov [LOCK_STATE], bh
        mov dl, MISC_OUTPUT_WRITE & 0ffh
        out dx, al
        mov ax, LOCK_DONE
%endmacro

; Corrects the checksum of the ROM at DS. SI and DI point to its last byte, and AH is 0.
%macro mend_checksum 0
%%next: sub ah, [si - 1]
        dec si
        jnz %%next
        mov [di], ah
%endmacro
