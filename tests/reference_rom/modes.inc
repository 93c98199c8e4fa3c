; The INT 10h functions that set, describe and draw in a mode. The VBE ones use the blocks of
; VBE 1.2. There is no linear framebuffer, and a mode set clears nothing.

MODE_NUMBER     equ 01ffh               ; the bits of BX above these are options
MODE_IS_LINEAR  equ 4000h

mode_numbers:   dw 101h, 103h, 105h, 107h, 0ffffh
mode_widths:    dw 640, 800, 1024, 1280
mode_heights:   dw 480, 600, 768, 1024

; Looks up VESA mode BX: its size in CX and DX, and the record that shows it in DI.
; Sets CF if there is no such mode, or if it is neither the hint's nor small enough for the panel.
find_mode:
        and bx, MODE_NUMBER
        mov si, -2
.next:  add si, 2
        cmp word [mode_numbers + si], 0ffffh
        je .none
        cmp [mode_numbers + si], bx
        jne .next
        mov cx, [mode_widths + si]
        mov dx, [mode_heights + si]

        mov di, hint
        cmp [di + record.width], cx
        jne .native
        cmp [di + record.height], dx
        je .done
.native:
        mov di, native
        cmp [di + record.width], cx
        jb .done
        cmp [di + record.height], dx
.done:  ret
.none:  stc
        ret

; AH = 00h. The VGA plane cannot clip or centre, so modes 03h and 12h use the native timing.
set_vga_mode:
%ifndef FAULT_MODE_SET
        call is_locked
        jnz .done
%endif
        and ax, 7fh
        mov bx, ax
        mov cx, 720
        mov dx, 400
        mov ax, MAP_B800
        cmp bl, 03h
        je .set
        mov cx, 640
        mov dx, 480
        mov ax, MAP_A000
        cmp bl, 12h
        jne .done
.set:   push ax
        mov di, native
        call show_mode
        pop ax
        call open_window
.done:  ret

; AH = 0Ah. With no cursor and no font, this stores the character at the start of video memory.
write_character:
        call is_locked
        jnz .done
        push 0a000h
        pop es
        mov [es:0], al                  ; only one of the two windows is open
        push 0b800h
        pop es
        mov [es:0], al
.done:  ret

vbe_controller_info:
        mov cx, 256
        call clear_block
        mov dword [es:di], 'VESA'
        mov word [es:di + 4], 0102h
        mov word [es:di + 6], oem_name
        mov [es:di + 8], cs
        mov word [es:di + 14], mode_numbers
        mov [es:di + 16], cs
        mov word [es:di + 18], 8 * 16   ; video memory, in units of 64 KiB
        mov word [bp + caller.ax], VBE_DONE
        ret

vbe_mode_info:
        mov word [bp + caller.ax], VBE_FAILED
        mov bx, cx
        mov cx, 256
        call clear_block
        call find_mode
        jc .done
        mov di, [bp + caller.di]
        mov word [es:di], 001bh         ; a supported colour graphics mode
        mov byte [es:di + 2], 07h       ; window A can be read and written
        mov word [es:di + 4], 64        ; its step and its size in KiB, and its segment
        mov word [es:di + 6], 64
        mov word [es:di + 8], 0a000h
        mov [es:di + 16], cx            ; bytes a line, width and height: the mode's own, however
        mov [es:di + 18], cx            ; much of it the panel shows
        mov [es:di + 20], dx
        mov byte [es:di + 24], 1        ; one plane of 8-bit packed pixels
        mov byte [es:di + 25], 8
        mov byte [es:di + 26], 1        ; scan lines are not interleaved: one bank
        mov byte [es:di + 27], 4
        mov word [bp + caller.ax], VBE_DONE
.done:  ret

vbe_set_mode:
        mov word [bp + caller.ax], VBE_FAILED
        call is_locked
        jnz .done
        test bx, MODE_IS_LINEAR
        jnz .done
        call find_mode
        jc .done
        call show_mode
        mov ax, MAP_A000
        call open_window
        mov word [bp + caller.ax], VBE_DONE
.done:  ret

vbe_current_mode:
        mov esi, MODE_STATE
        call read_register
        mov [bp + caller.bx], ax
        mov word [bp + caller.ax], VBE_DONE
        ret

vbe_window:
        mov word [bp + caller.ax], VBE_FAILED
        or bx, bx                       ; only setting, and only window A
        jnz .done
        mov al, [bp + caller.dx]
        call select_bank
        mov word [bp + caller.ax], VBE_DONE
.done:  ret
