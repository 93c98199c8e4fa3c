; A small video option ROM for the US15W that shows a VESA mode on a portrait panel and locks it,
; as Intel's application note on start-up screens for portrait panels (November 2010) describes.
;
; NOT FOR FLASHING. It is a test fixture and a description for BIOS vendors, and has only ever run
; in dtdgen's emulator. It has no fonts, no palette, no memory set-up and no panel power delays.
;
; Options, as `nasm -D`:
;   RECORD_SIZE=46|48|52   the layout of the timing table (table.inc); 48 when absent
;   CHECKSUM=n             the last byte; assemble.cmake works it out
;   FAULT_MODE_SET         the lock lets a mode set through
;   FAULT_FRAMEBUFFER      the lock leaves A000h open
;   FAULT_UNLOCK           the lock cannot be released
;   FAULT_SHIFT            the centre-pan shifts VSYNC by one line too few

        bits 16
        cpu 386
        org 0

ROM_SIZE        equ 4096
HOOK_DONE       equ 005fh               ; how Intel's 5Fxxh functions report success

%include "caller.inc"

; ---- Option ROM header and PCI data structure (PCI Local Bus 2.3, section 6.3.1)

        db 55h, 0aah, ROM_SIZE / 512
        jmp near post
        times 18h - ($ - $$) db 0
        dw pci_data
        dw 0                            ; where a stock ROM points to its VBT

        align 4, db 0
pci_data:
        db 'PCIR'
        dw 8086h, 8108h                 ; the graphics device of the US15W
        dw 0, 18h                       ; no product data; the length of this structure
        db 0, 00h, 00h, 03h             ; its revision; class: VGA controller
        dw ROM_SIZE / 512, 1            ; the image's length and revision
        db 0, 80h                       ; x86 code; the last image
        dw 0

oem_name:
        db 'dtdgen reference ROM: a test fixture, NOT FOR FLASHING', 0

%include "table.inc"
%include "display.inc"
%include "modes.inc"

; ---- Entry points

post:
        push ds
        push ax
        push 0
        pop ds
        mov word [10h * 4], int10
        mov [10h * 4 + 2], cs
        mov ax, 0003h
        int 10h
        pop ax
        pop ds
        retf

; A mask and a value for AX, and the function that they select.
functions:
        dw 0ff00h, 0000h, set_vga_mode
        dw 0ff00h, 0a00h, write_character
        dw 0ffffh, 4f00h, vbe_controller_info
        dw 0ffffh, 4f01h, vbe_mode_info
        dw 0ffffh, 4f02h, vbe_set_mode
        dw 0ffffh, 4f03h, vbe_current_mode
        dw 0ffffh, 4f05h, vbe_window
        dw 0ffffh, 5f70h, lock_display
        dw 0, 0, unsupported            ; matches anything

        int10_handler

; ---- The lock: AX = 5F70h; BH = 1 locks and BH = 0 unlocks.
;
; It has three parts. The mode sets and the character write test `is_locked` and do nothing. The
; CPU is cut off from A000h here, by the VGA's memory enable bit, while the plane goes on showing
; the same memory. VBE's queries are left alone, so the mode keeps its ordinary size.

lock_display:
        cmp bh, 1
        ja .done
        mov word [bp + caller.ax], HOOK_DONE
        movzx eax, bh
%ifdef FAULT_UNLOCK
        or al, al
        jz .done
%endif
        mov esi, LOCK_STATE
        call write_register

        mov dx, MISC_OUTPUT_READ
        in al, dx
        or al, MEMORY_ENABLE
%ifndef FAULT_FRAMEBUFFER
        or bh, bh
        jz .write
        and al, ~MEMORY_ENABLE
%endif
.write: mov dx, MISC_OUTPUT_WRITE
        out dx, al
.done:  ret

; Clears ZF if the display is locked.
is_locked:
        pushad
        mov esi, LOCK_STATE
        call read_register
        or eax, eax
        popad
        ret

        times ROM_SIZE - 1 - ($ - $$) db 0
        db CHECKSUM
