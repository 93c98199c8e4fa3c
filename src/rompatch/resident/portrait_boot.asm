; The code that `dtdgen patch --portrait-boot` adds to a stock video BIOS. docs/portrait-boot.md explains the method.
;
; It offers a landscape VESA mode on a portrait panel: the stock ROM sets its OEM mode of the panel's size, and the
; picture is put in the middle of that by VBE's own line length, display start and banks. It also adds the display
; lock, INT 10h 5F70h. The only hardware that it touches itself is the VGA's miscellaneous output register.
;
; It lies at the end of the ROM, just before the last byte. dtdgen fills in the `parameters` and two distances, and
; points the jump at offset 3 to `post`; code.cpp has their places.
;
; Options, as `nasm -D`:
;   SMALL    for a ROM with little room. It leaves 4F00h, 4F06h and 4F07h to the stock ROM, and with
;            KEEP_MEMORY it does not blacken what lies around the picture.

        bits 16
        cpu 386

INT10_VECTOR    equ 10h * 4
INT10_ENTRY     equ 14h                 ; in the stock ROM: a near jump, at which POST points INT 10h
ROM_BLOCKS      equ 2                   ; in its header: the length, in units of 512 bytes

; The ROM is write-protected after POST, so the state lies in the BIOS data area, in the cursors of text pages 6 and 7.
; Every mode set zeroes those, which ends our mode whoever sets another. Neither value can be a place on a screen.
DATA_AREA       equ 40h
LOCK_STATE      equ 5dh                 ; a byte: LOCKED or not
MODE_STATE      equ 5eh                 ; a word: the complement of the BX that set our mode
LOCKED          equ 0a5h

VBE_DONE        equ 004fh
VBE_FAILED      equ 014fh
LOCK_DONE       equ 005fh               ; how Intel's 5Fxxh functions report success
KEEP_MEMORY     equ 80h                 ; flags in BH of 4F02h
LINEAR          equ 40h
OWN_TIMING      equ 08h                 ; ignored: the panel keeps its native timing

MISC_OUTPUT_READ  equ 3cch
MISC_OUTPUT_WRITE equ 3c2h
MEMORY_ENABLE     equ 02h

; The caller's registers, at BP. What is not written here is returned as it came.
struc caller
        resd 4                          ; EDI, ESI, EBP, ESP
.bx     resd 1
.dx     resd 1
.cx     resd 1
.ax     resd 1
endstruc

; A parameter, while SI points to them. Places and lengths count pixels; shifted left by the depth, they count bytes.
%define the(name) [cs:si + parameters. %+ name - parameters]

; ---- INT 10h

int10:  push ds
        push es
        pushad
        mov bp, sp
        cld
        push DATA_AREA
        pop ds
        call near dispatch              ; never returns: this pushes the address of the parameters

parameters:
.signature  db 'DTDG'
.distance   dw stock_int10 + 1 - int10  ; where the second DISTANCE lies
.modes      db 0, 0, 0                  ; our numbers at depth 0, 1 and 2 (8, 16 and 32 bits a pixel), less 100h
.oem_modes  db 0, 0, 0                  ; those of the panel's size, likewise
.width      dw 0                        ; the picture
.height     dw 0
.pitch      dw 0
.banks      dw 0                        ; it starts this many times 65536 pixels into video memory
.left       dw 0                        ; the panel shows memory from this pixel of this line on
.top        dw 0
.all_banks  dw 0                        ; and up to here, rounded up
; The values of AH that the lock swallows: set mode, scroll, and write character, pixel or string.
.swallowed  dw 1 << 0 | 1 << 6 | 1 << 7 | 1 << 9 | 1 << 0ah | 1 << 0ch | 1 << 0eh
            db 1 << (13h - 16)

; ---- POST

; The stock POST shortens the ROM to leave us out, and under PCI 3.0 may move it. So we follow its vector, copy
; ourselves to that segment, and only then step in front of its INT 10h.
post:   push cs
        call near $                     ; DISTANCE: the stock POST
        push ds
        push es
        pusha
        cld
        call .here
.here:  pop si
        sub si, .here - int10
        push 0
        pop ds
        les ax, [INT10_VECTOR]
        cmp ax, INT10_ENTRY
        jne .done                       ; it did not start, and so neither do we
        push es
        pop ds
        lea ax, [si - (INT10_ENTRY + 3)]
        mov [INT10_ENTRY + 1], ax
        mov di, si
        mov cx, end - int10
        cs rep movsb                    ; leaves DI at the ROM's last byte

        mov ax, di                      ; give the ROM its whole length back
        shr ax, 9
        inc ax
        mov [ROM_BLOCKS], al
        mov cx, di                      ; and make it sum to 0
        xor si, si
.sum:   lodsb
        sub ah, al
        loop .sum
        mov [di], ah
.done:  popa
        pop es
        pop ds
        retf

; ---- 4F02h: set the mode

set_mode:
        mov bh, [bp + caller.bx + 1]
        and bh, KEEP_MEMORY | 1
        mov al, 02h
        call stock_vbe                  ; with banks first, as the memory is cleared through them
        jne .done
        push 0a000h
        pop es
%ifdef SMALL
        test bh, bh
        js .cleared                     ; KEEP_MEMORY
        pusha
        mov dx, the(all_banks)
        shl dx, cl
        xor bx, bx
        xor di, di
.bank:  dec dx
        mov al, 05h
        call stock_vbe
        xor eax, eax
        mov cx, 65536 / 4
        rep stosd
        test dx, dx
        jnz .bank
        popa
.cleared:
%else
        call clear_memory
%endif
        test byte [bp + caller.bx + 1], LINEAR
        jz .banked
        mov bh, KEEP_MEMORY | LINEAR | 1
        mov al, 02h
        call stock_vbe
        jne .done
.banked:
        xor bx, bx
        mov cx, the(pitch)
        mov al, 06h
        call stock_vbe                  ; the line length
        jne .done
        mov ax, [bp + caller.bx]
        not ax
        or ah, OWN_TIMING
        mov [MODE_STATE], ax            ; from here on, banks count from the picture
        xor bx, bx
        xor dx, dx
        push cs
        call window                     ; fails in a linear mode, which has no banks
        mov cx, the(left)
        mov dx, the(top)
        mov al, 07h
        call stock_vbe                  ; the display start
%ifndef SMALL
        mov ax, VBE_DONE                ; Braswell's ROM sets it, but does not say so
%endif
.done:  jmp answer

; ---- Which calls are ours

dispatch:
        pop si
        cmp ax, 5f70h
        je lock_display
        cmp byte [LOCK_STATE], LOCKED
        jne .open
        cmp ax, 4f02h
        je refuse
        cmp ah, 24
        jae .open
        movzx di, ah
        bt the(swallowed), di
        jc return
.open:  cmp ah, 4fh
        jne pass_on
        cmp al, 01h
%ifndef SMALL
        jb list_modes
%endif
        je describe_mode
        cmp al, 02h
        jne in_our_mode
        xchg ax, bx
        call find_mode
        je set_mode

pass_on:
        popad
        pop es
        pop ds
stock_int10:
        jmp near $                      ; DISTANCE: the stock INT 10h

refuse: mov ax, VBE_FAILED
answer: mov [bp + caller.ax], ax
return: popad
        pop es
        pop ds
        iret

; ---- 5F70h: BH = 1 locks, and BH = 0 unlocks

; The CPU is cut off from A000h, while the display goes on showing the same memory.
lock_display:
        cmp bh, 1
        ja pass_on
        mov al, LOCKED
        mul bh
        mov [LOCK_STATE], al
        mov dx, MISC_OUTPUT_READ
        in al, dx
        or al, MEMORY_ENABLE
        add bh, bh
        xor al, bh
        mov dl, MISC_OUTPUT_WRITE & 0ffh
        out dx, al
        mov ax, LOCK_DONE
        jmp answer

; ---- 4F03h, 4F05h, 4F06h and 4F07h, while our mode is set

in_our_mode:
        mov ax, [MODE_STATE]
        not ax
        mov di, ax
        call find_mode
        jne pass_on
        mov al, [bp + caller.ax]
        mov bx, [bp + caller.bx]
        cmp al, 05h
        je bank
%ifndef SMALL
        cmp al, 06h
        je line_length
        cmp al, 07h
        je display_start
%endif
        cmp al, 03h
        jne pass_on
        mov [bp + caller.bx], di
done:   mov ax, VBE_DONE
        jmp answer

%ifndef SMALL
line_length:
        test bl, 1
        jnz pass_on                     ; it may be asked for, but another would move the picture
        jmp refuse

display_start:
        test bl, 7eh
        jnz refuse                      ; the forms that give it as an address
        mov cx, [bp + caller.cx]
        add cx, the(left)
        add dx, the(top)
        call stock_vbe
        sub cx, the(left)
        mov [bp + caller.cx], cx
        mov di, the(top)
        jmp bank.answer
%endif

bank:   mov di, the(banks)              ; the same sums serve for setting and for asking
        shl di, cl
        add dx, di
        call stock_vbe
.answer:
        sub dx, di
        mov [bp + caller.dx], dx
to_answer:
        jmp answer

; ---- 4F01h: the OEM mode's block, with our size and our place in memory

describe_mode:
        xchg ax, cx
        call find_mode
        jne pass_on
        xchg bx, cx
        mov al, 01h
        call stock_vbe
        jne to_answer
        mov cl, bl
        push es
        pop ds
        lea ax, [si + window - parameters]
        mov [di + 0ch], ax              ; WinFuncPtr, in the ROM's segment
        mov ax, the(pitch)
        shl ax, cl
        mov [di + 10h], ax              ; BytesPerScanLine, with banks and linear
        mov [di + 32h], ax
        mov eax, the(width)
        mov [di + 12h], eax             ; XResolution and YResolution
        mov ax, the(banks)
        shl ax, cl
        add [di + 2ah], ax              ; PhysBasePtr's high half
        xor ax, ax
        mov [di + 1dh], al              ; no further image pages
        mov [di + 34h], ax
        jmp done

; The window function, which a caller may far-call in place of 4F05h.
window: mov ax, 4f05h
        int 10h
        retf

; Calls the stock ROM's VBE function AL. Sets ZF if that succeeded.
stock_vbe:
        mov ah, 4fh
        pushf
        push cs
        call stock_int10
        cmp ax, VBE_DONE
        ret

; Sets ZF if mode AX, with any flags, is ours. Then CL is its depth, and BX the OEM mode of that depth.
find_mode:
        and ah, ~(KEEP_MEMORY | LINEAR | OWN_TIMING) & 0ffh
        dec ah
        jnz .done
        mov bx, 2
.next:  cmp al, [cs:bx + si + parameters.modes - parameters]
        je .found
        dec bx
        jns .next
.found: mov cl, bl
        mov bl, [cs:bx + si + parameters.oem_modes - parameters]
        mov bh, 1
.done:  ret

%ifndef SMALL

; ---- 4F00h: the stock list of modes, with ours at its end, in the reserved part of the caller's block

list_modes:
        call stock_vbe
        jne to_answer
        lds dx, [es:di + 0eh]           ; VideoModePtr
        add di, 22h
        mov [es:di - 22h + 0eh], di
        mov [es:di - 22h + 10h], es
        mov ch, 222 / 2 - 4             ; what that part holds, beside our three and the end mark
.copy:  xchg dx, si
        lodsw
        xchg dx, si
        cmp ax, 0ffffh
        je .ours
        push ax
        call find_mode
        pop ax
        je .copy
        stosw
        dec ch
        jnz .copy
.ours:  add si, parameters.modes - parameters
        mov cx, 3
        mov ah, 1
.add:   cs lodsb
        stosw
        loop .add
        or ax, 0ffffh
        stosw
        jmp done

; Blackens all that the panel shows, at depth CL; or with KEEP_MEMORY in BH, all but the picture.
clear_memory:
        xor edx, edx
        test bh, bh
        jns .rest
        mov ax, the(banks)
        shl eax, 16
        mov di, the(height)
.line:  call clear_pixels
        movzx edx, word the(width)
        add edx, eax
        push edx
        movzx edx, word the(pitch)
        add eax, edx
        pop edx
        dec di
        jnz .line
.rest:  mov ax, the(all_banks)
        shl eax, 16

; Blackens from pixel EDX up to pixel EAX, both multiples of 4, through the window at ES.
clear_pixels:
        pushad
        sub eax, edx
        jbe .done
        shl eax, cl
        shl edx, cl
        xchg eax, esi                   ; the bytes that are left
        mov di, dx
        shr edx, 16
.bank:  xor bx, bx
        mov al, 05h
        call stock_vbe
        inc dx
        movzx ecx, di
        not cx
        inc ecx                         ; the bytes to the end of the bank
        sub esi, ecx
        jg .fill
        add ecx, esi
.fill:  shr ecx, 2
        xor eax, eax
        rep stosd
        test esi, esi
        jg .bank
.done:  popad
        ret

%endif

end:
