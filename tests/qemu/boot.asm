; A boot sector that does a system BIOS's part: it sets MODE, draws through ACCESS, locks, and tries other modes.
; It knows only what VBE tells it. Then it writes "done" or "fail" to QEMU's debug port.
; Pixel (x, y) is palette entry 1 + (x + 3 y) mod 7, whose bits are red, green and blue; or at 32 bits (x, y, 80h).

        bits 16
        org 7c00h

INFO    equ 8000h
BANKS   equ 0
WINDOW  equ 1
LINEAR  equ 2

%macro vbe 1
        mov ax, 4f00h + %1
        int 10h
        cmp ax, 004fh
        jne fail
%endmacro

        xor ax, ax
        mov ds, ax
        mov es, ax
        mov di, INFO
        vbe 0
        lfs si, [INFO + 0eh]
.list:  fs lodsw
        cmp ax, 0ffffh
        je fail
        cmp ax, MODE
        jne .list
        mov cx, MODE
        vbe 1
        mov bx, MODE | (ACCESS == LINEAR) << 14
        vbe 2
        vbe 3
        cmp bx, MODE | (ACCESS == LINEAR) << 14
        jne fail
        xor bx, bx
        xor cx, cx
        xor dx, dx
        mov ax, 4f07h                   ; the picture's own corner, which must not move it
        int 10h

        mov dx, 3c8h
        xor ax, ax
        out dx, al
        inc dx
.entry: mov bl, bh
        shl bl, 5
        mov cx, 3
.level: shl bl, 1
        sbb al, al
        and al, 3fh
        out dx, al
        loop .level
        inc bh
        cmp bh, 8
        jb .entry

        cli                             ; gives FS a limit of 4 GiB
        lgdt [gdt]
        mov eax, cr0
        inc ax
        mov cr0, eax
        mov bx, 8
        mov fs, bx
        dec ax
        mov cr0, eax

        xor bp, bp                      ; y
.line:  xor si, si                      ; x
.pixel: movzx edi, word [INFO + 10h]
        movzx eax, bp
        imul edi, eax
        movzx eax, si
        lea edi, [edi + eax * (DEPTH / 8)]
%if ACCESS == LINEAR
        add edi, [INFO + 28h]
%else
        mov edx, edi
        shr edx, 16
        cmp dx, [bank]
        je .there
        mov [bank], dx
        xor bx, bx
%if ACCESS == WINDOW
        call far [INFO + 0ch]
%else
        vbe 5
%endif
.there: movzx edi, di
        add edi, 0a0000h
%endif
%if DEPTH == 8
        imul ax, bp, 3
        add ax, si
        xor dx, dx
        mov cx, 7
        div cx
        inc dx
        mov [fs:edi], dl
%else
        mov ax, si
        mov [fs:edi + 2], al
        mov ax, bp
        mov [fs:edi + 1], al
        mov byte [fs:edi], 80h
%endif
        inc si
        cmp si, [INFO + 12h]
        jb .pixel
        inc bp
        cmp bp, [INFO + 14h]
        jb .line

        mov ax, 5f70h
        mov bh, 1
        int 10h
        cmp ax, 005fh
        jne fail
        mov ax, 0003h
        int 10h
        mov ax, 0012h
        int 10h
        mov ax, 0a58h
        mov bx, 7
        mov cx, 1
        int 10h
        mov ax, 4f02h
        mov bx, 105h
        int 10h
        mov eax, 'done'
        jmp report
fail:   mov eax, 'fail'
report: out 0e9h, al
        shr eax, 8
        jnz report
.halt:  hlt
        jmp .halt

bank:   dw -1
gdt:    dw 15
        dd gdt
        dw 0
        dq 008f92000000ffffh

        times 510 - ($ - $$) db 0
        dw 0aa55h
