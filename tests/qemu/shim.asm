; Gives SeaVGABIOS the entry points of an Intel ROM: after its POST, INT 10h leads to a near jump at 14h.
; Takes ORIGIN, where this lies, and STOCK_POST.

        bits 16
        org ORIGIN

        jmp near post
int10:  jmp [cs:own_entry]
own_entry:
        dw 0

post:   push cs
        call STOCK_POST
        push ds
        push ax
        push 0
        pop ds
        mov ax, 14h
        xchg ax, [10h * 4]
        mov [cs:own_entry], ax
        mov byte [cs:14h], 0e9h
        mov word [cs:15h], int10 - 17h
        pop ax
        pop ds
        retf
