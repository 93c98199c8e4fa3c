; A boot sector that treats the screen as an operating system's first steps do: it sets VGA modes, prints, changes the
; palette through the video BIOS and by port, and clears A000h. Then it writes "done" to QEMU's debug port.

        bits 16
        org 7c00h

        mov ax, 0012h
        int 10h
        push 0a000h
        pop es
        xor di, di
        mov ax, 5555h
        mov cx, 8000h
        rep stosw
        mov ax, 0003h
        int 10h
        mov ax, 0e58h
        mov bx, 7
        int 10h
        mov ax, 1010h                   ; entry 65 turns black
        mov bx, 65
        xor cx, cx
        xor dx, dx
        int 10h

        mov dx, 3c8h                    ; entries 1 to 63 turn grey
        mov al, 1
        out dx, al
        inc dx
        mov al, 20h
        mov cx, 3 * 63
.level: out dx, al
        loop .level

        mov eax, 'done'
.say:   out 0e9h, al
        shr eax, 8
        jnz .say
.halt:  hlt
        jmp .halt

        times 510 - ($ - $$) db 0
        dw 0aa55h
