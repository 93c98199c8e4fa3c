; The INT 10h handler of both test ROMs. Each has its own table of `functions`.

VBE_DONE        equ 004fh
VBE_FAILED      equ 014fh

; The caller's registers, as `int10` saves them. BP points here while a function runs.
struc caller
.di     resd 1
        resd 3                          ; ESI, EBP, ESP
.bx     resd 1
.dx     resd 1
.cx     resd 1
.ax     resd 1
endstruc

%macro int10_handler 0
; A function starts with DS = CS and the caller's AX, BX, CX and ES:DI, and may change any register.
int10:
        push ds
        push es
        pushad
        mov bp, sp
        cld
        push cs
        pop ds
        mov si, functions - 6
.next:  add si, 6
        mov dx, ax
        and dx, [si]
        cmp dx, [si + 2]
        jne .next
        call [si + 4]
        popad
        pop es
        pop ds
        iret

unsupported:
        ret
%endmacro
