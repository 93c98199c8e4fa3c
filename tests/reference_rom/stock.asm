; A small video option ROM with the habits of Intel's stock ones, on which the added code is tested: a VBT,
; near jumps at 3 and 14h, OEM modes at three depths, a free tail that POST gives up, and PCI 3.0's move. Like them it
; has no lock, and no mode that is wider than its panel.
;
; NOT FOR FLASHING. It is a test fixture for the emulator's US15W, and has no fonts, memory set-up or power delays.

        bits 16
        cpu 386
        org 0

ROM_SIZE        equ 8192
INT10_ENTRY     equ 14h
OEM_MODE        equ 160h
OEM_ENTRIES     equ 2
DSPBADDR        equ 71184h
DAC_INDEX       equ 3c8h
APERTURE        equ 0d0000000h

%include "caller.inc"
%include "record.inc"

        db 55h, 0aah, ROM_SIZE / 512
        jmp near post
        times INT10_ENTRY - ($ - $$) db 0
        jmp near int10
        db 0
        dw pci_data, vbt

pci_data:
        db 'PCIR'
        dw 8086h, 8108h, 0, 1ch
        db 3, 00h, 00h, 03h             ; PCI 3.0; a VGA controller
        dw ROM_SIZE / 512, 1
        db 0, 80h
        dw ROM_SIZE / 512, 0, 0

oem_name:
        db 'dtdgen stock-like ROM: a test fixture, NOT FOR FLASHING', 0

; ---- The VBT (Linux, intel_vbt_defs.h), with 1024x768 in every slot

%macro block 2
        db %1
        dw %2
%endmacro

vbt:    db '$VBT POULSBO        '
        dw 100, bdb - vbt, vbt_end - vbt, 0
        dd bdb - vbt
        times 16 db 0
bdb:    db 'BIOS_DATA_BLOCK '
        dw 129, 22, vbt_end - bdb
        block 2, 5 + 22
        db 0, 0, 0, 0, 22
        dw 0008h, 1022h                 ; the built-in panel, on LVDS
        times 18 db 0
        block 20, 2 + OEM_ENTRIES * 26
        db OEM_ENTRIES, 26
oem_entries:
        times OEM_ENTRIES * 26 db 0
        block 40, 8
        times 8 db 0                    ; slot 0
        block 42, 16 * 66
%rep 16
        dw 1024, 768
        dd LVDS, 300h, 61208h, 0, 6120ch, 0, 61210h, 0
        dw 0ffffh
        db 64h, 19h, 00h, 40h, 41h, 00h, 26h, 30h, 18h, 88h, 36h, 00h, 00h, 00h, 00h, 00h, 00h, 18h
        times 10 db 0
%endrep
vbt_end:
dtd     equ vbt_end - 16 * 66 + 38

native: times record_size db 0          ; POST makes it from the DTD

%include "display.inc"

; ---- POST

; Stores the axis whose active size and blanking are at DTD byte %2, with the front porch in DX and the sync in BX.
%macro store_axis 3
        mov al, [dtd + %2]
        mov ah, [dtd + %2 + 2]
        shr ah, 4
        mov [native + record.%3], ax
        dec ax
        mov [native + record.%1 + axis.blank_start], ax
        add dx, ax
        mov [native + record.%1 + axis.sync_start], dx
        add dx, bx
        mov [native + record.%1 + axis.sync_end], dx
        mov dl, [dtd + %2 + 1]
        mov dh, [dtd + %2 + 2]
        and dh, 0fh
        add ax, dx
        mov [native + record.%1 + axis.total], ax
        mov [native + record.%1 + axis.blank_end], ax
%endmacro

; EDID 1.4, table 3.21.
read_dtd:
        movzx eax, word [dtd]
        imul eax, 10
        mov [native + record.clock_khz], eax
        movzx eax, byte [dtd + 17]
        and al, 06h
        shl eax, 25
        mov [native + record.flags], eax
        mov dx, [dtd + 8]
        mov bl, dh
        mov dh, [dtd + 11]
        mov bh, dh
        shr dh, 6
        shr bh, 4
        and bh, 3
        store_axis horizontal, 2, width
        movzx ax, byte [dtd + 11]
        movzx dx, byte [dtd + 10]
        mov bx, dx
        shr dx, 4
        and bx, 0fh
        shl al, 2
        mov ah, al
        and al, 30h
        or dl, al
        shl ah, 2
        and ah, 30h
        or bl, ah
        store_axis vertical, 5, height
        ret

post:   push ds
        push es
        pushad
        cld
        push cs
        pop ds
        test bx, bx                     ; the segment to move to, if any
        jnz .move
        mov bx, cs
.move:  mov es, bx
        call read_dtd
        mov byte [2], USED_BLOCKS
        xor si, si
        xor di, di
        mov cx, USED_BLOCKS * 512
        rep movsb
        push 0
        pop ds
        mov word [10h * 4], INT10_ENTRY
        mov [10h * 4 + 2], es
        mov ax, 0003h
        int 10h
        popad
        pop es
        pop ds
        retf

; ---- INT 10h

functions:
        dw 0ff00h, 0000h, set_vga_mode
        dw 0ff00h, 0200h, set_cursor
        dw 0ffffh, 1010h, set_colour
        dw 0ffffh, 4f00h, vbe_controller_info
        dw 0ffffh, 4f01h, vbe_mode_info
        dw 0ffffh, 4f02h, vbe_set_mode
        dw 0ffffh, 4f03h, vbe_current_mode
        dw 0ffffh, 4f05h, vbe_window
        dw 0ffffh, 4f06h, vbe_line_length
        dw 0ffffh, 4f07h, vbe_display_start
        dw 0ffffh, 4f09h, vbe_palette
        dw 0, 0, unsupported

        int10_handler

mode_list:      dw OEM_MODE, OEM_MODE + 1, OEM_MODE + 2, 0ffffh
plane_formats:  dd 09000000h, 15000000h, 19000000h      ; on pipe B: 8, 16 and 32 bits

; Shows mode BX of CX by DX pixels through the window AX, and homes the cursors as every VGA BIOS does.
enter_mode:
        push ax
        mov di, native
        call show_mode
        pop ax
        call open_window
        push 40h
        pop es
        mov di, 50h
        mov cx, 16
        jmp clear_block

set_vga_mode:
        movzx bx, al
        mov cx, 720
        mov dx, 400
        mov ax, MAP_B800
        jmp enter_mode

; Of page BH, in the BIOS data area.
set_cursor:
        push 40h
        pop es
        shr bx, 8
        add bx, bx
        mov ax, [bp + caller.dx]
        mov [es:50h + bx], ax
        ret

; Palette entry BX gets the red, green and blue in DH, CH and CL.
set_colour:
        mov dx, DAC_INDEX
        mov al, bl
        out dx, al
        inc dx
        mov al, [bp + caller.dx + 1]
        out dx, al
        mov al, ch
        out dx, al
        mov al, cl
        out dx, al
        ret

; For OEM mode AX: its depth in CL, and the bytes of its line in AX. Sets CF if there is no such mode.
find_mode:
        and ah, 01h
        sub ax, OEM_MODE
        jb .done
        mov cl, 3
        div cl
        cmp al, OEM_ENTRIES
        jae .none
        mov cl, ah
        movzx si, al
        imul si, 26
        mov eax, [oem_entries + si + 2]
        cmp eax, [native + record.width]
        jne .none
        shl ax, cl
        add ax, 63
        and al, ~63
.done:  ret
.none:  stc
        ret

; Likewise for the mode that is set, whose number and flags it leaves in DI.
find_current_mode:
        mov esi, MODE_STATE
        call read_register
        mov di, ax
        jmp find_mode

vbe_controller_info:
        mov cx, 256
        call clear_block
        mov dword [es:di], 'VESA'
        mov word [es:di + 4], 0200h
        mov word [es:di + 6], oem_name
        mov [es:di + 8], cs
        mov word [es:di + 14], mode_list
        mov [es:di + 16], cs
        mov word [es:di + 18], 16 * 16
done:   mov word [bp + caller.ax], VBE_DONE
        ret
failed: mov word [bp + caller.ax], VBE_FAILED
        ret

vbe_mode_info:
        push cx
        mov cx, 256
        call clear_block
        pop ax
        call find_mode
        jc failed
        mov word [es:di], 009bh
        mov dword [es:di + 4], 64 << 16 | 64
        mov word [es:di + 8], 0a000h
        mov [es:di + 14], cs
        mov [es:di + 16], ax
        mov eax, [native + record.width]
        mov [es:di + 18], eax
        mov al, 8
        shl al, cl
        mov [es:di + 25], al
        mov dword [es:di + 40], APERTURE
        jmp done

vbe_set_mode:
        mov ax, bx
        call find_mode
        jc failed
        push ax
        push cx
        mov cx, [native + record.width]
        mov dx, [native + record.height]
        mov ax, MAP_A000
        call enter_mode
        pop bx
        movzx ebx, bl
        mov eax, [plane_formats + ebx * 4]
        or eax, ENABLE
        mov esi, DSPBCNTR
        call write_register
        pop ax

set_stride:
        movzx eax, ax
        mov esi, DSPBSTRIDE
        call write_register
        set_register DSPBADDR, 0
        jmp done

; Sets CX entries from DX on. Each is blue, green, red and a spare byte at ES:DI.
vbe_palette:
        mov al, [bp + caller.dx]
        mov dx, DAC_INDEX
        out dx, al
        inc dx
.entry: mov bx, 2
.level: mov al, [es:di + bx]
        out dx, al
        dec bx
        jns .level
        add di, 4
        loop .entry
        jmp done

vbe_current_mode:
        call find_current_mode
        mov [bp + caller.bx], di
        jmp done

vbe_window:
        call find_current_mode
        jc failed
        test di, 4000h                  ; a linear mode has no banks
        jnz failed
        mov al, [bp + caller.dx]
        call select_bank
        jmp done

vbe_line_length:
        call find_current_mode
        jc failed
        mov ax, [bp + caller.cx]
        shl ax, cl
        jmp set_stride

vbe_display_start:
        call find_current_mode
        jc failed
        mov esi, DSPBSTRIDE
        call read_register
        movzx edx, word [bp + caller.dx]
        imul eax, edx
        movzx edx, word [bp + caller.cx]
        shl edx, cl
        add eax, edx
        mov esi, DSPBADDR
        call write_register
        jmp done

USED_BLOCKS     equ ($ - $$ + 511) / 512

        times ROM_SIZE - 1 - ($ - $$) db 0
        db CHECKSUM
