; The legacy option ROM of `dtdgen splash --option-rom`: splash.inc, with a lock of its own in front of the video BIOS.
; It has no PCI data and no $PnP header, so a system BIOS only calls it once, after the video BIOS has started.
;
; dtdgen appends the logo, and fills in the length and the last byte.

        bits 16
        cpu 386
        org 0

%include "lock.inc"

        db 55h, 0aah, 0
        jmp near init
        db 'dtdgen splash 1', 0         ; splash_rom.cpp knows the ROM by this
        times 1ch - ($ - $$) db 0       ; with the pointers to those two headers

%define FIND_MODE
%include "splash.inc"

init:   push ds
        push es
        pushad
        push 0
        pop ds
        push cs
        pop es
        mov byte [DATA_AREA * 16 + LOCK_STATE], 0
        mov bx, INT10_VECTOR
        mov si, int10
        mov di, video_bios
        call hook_vector
        call hook_boot
        push cs
        pop ds
        movzx di, byte [ROM_BLOCKS]
        shl di, 9
        dec di
        mov si, di
        mov ah, 0
        mend_checksum
        popad
        pop es
        pop ds
        retf

%macro nothing_else 0
%endmacro

int10:  enter_int10
        cmp ax, LOCK_CALL
        je lock_display
        keep_out_while_locked
pass_on:
        leave_int10
video_bios:
        jump_to_earlier_handler 0f065h

lock_display:
        pusha                           ; a video BIOS with a lock of its own is told too
        pushf
        push cs
        call video_bios
        popa
        lock_or_unlock nothing_else
        jmp answer

refuse: mov ax, VBE_FAILED
answer: mov [bp + caller.ax], ax
return: leave_int10
        iret
