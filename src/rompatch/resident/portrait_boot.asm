; The code that `dtdgen patch --portrait-boot` adds to a stock video BIOS. docs/boot-logo.md explains the method.
;
; It offers a landscape VESA mode on a portrait panel: the stock ROM sets its OEM mode of the panel's size, and the
; picture is put in the middle of that by VBE's own line length, display start and banks. It also adds the display
; lock of lock.inc.
;
; It lies at the end of the ROM, before the logo, if there is one, and the last byte. dtdgen fills in the `parameters`
; and the values that are marked LINK, and points the jump at offset 3 to `post`. A later dtdgen finds and removes the
; code by the places of `post`, its call and the parameters, so a change of those needs a new row in code.cpp.
;
; Builds, as `nasm -D`:
;   SMALL    for a ROM with little room. It leaves 4F00h and 4F06h to the stock ROM, and with KEEP_MEMORY it does not
;            blacken what lies around the picture. Broadwell's ROM has room for 489 bytes, and this has 488.
;   SPLASH   with splash.inc, which draws a logo.

        bits 16
        cpu 386

%include "lock.inc"

INT10_ENTRY     equ 14h                 ; in the stock ROM: a near jump, at which POST points INT 10h

; The cursor of text page 7. Every mode set zeroes it, which ends our mode whoever sets another.
MODE_STATE      equ 5eh                 ; the complement of the BX that set our mode, which is no place on a screen

KEEP_MEMORY     equ 80h                 ; flags in BH of 4F02h
LINEAR          equ 40h
OWN_TIMING      equ 08h                 ; ignored: the panel keeps its native timing

; A parameter, while SI points to them. Places and lengths count pixels; shifted left by the depth, they count bytes.
%define the(name) [cs:si + parameters. %+ name - parameters]

parameters:
%ifdef SMALL
.signature  db 'DTDS'
%elifdef SPLASH
.signature  db 'DTDL'
%else
.signature  db 'DTDF'
%endif
.modes      db 0, 0, 0                  ; our numbers at depth 0, 1 and 2 (8, 16 and 32 bits a pixel), less 100h
.oem_modes  db 0, 0, 0                  ; those of the panel's size, likewise
.width      dw 0                        ; the picture
.height     dw 0
.pitch      dw 0
.banks      dw 0                        ; it starts this many times 65536 pixels into video memory
.left       dw 0                        ; the panel shows memory from this pixel of this line on
.top        dw 0
.all_banks  dw 0                        ; and up to here, rounded up

; ---- POST

; The stock POST shortens the ROM to leave us out, and under PCI 3.0 may move it. So we follow its vector, copy
; ourselves to that segment, and only then step in front of its INT 10h.
post:   push ds
        push 0
        pop ds
        mov byte [DATA_AREA * 16 + LOCK_STATE], 0       ; on resume from S3, the stock POST must be able to set a mode
        push ds
        push cs
        call near $                     ; LINK: the stock POST
        pop ds
        push es
        pusha
        cld
        les ax, [INT10_VECTOR]
        cmp ax, INT10_ENTRY
        jne .done                       ; it did not start, and so neither do we
        mov si, 0                       ; LINK: where the parameters lie
.start  equ $ - 2
        mov cx, 0                       ; LINK: the bytes from there to the ROM's last
.length equ $ - 2
        mov di, si
        cs rep movsb
%ifdef SPLASH
        call hook_boot
%endif
        push es
        pop ds
        mov word [INT10_ENTRY + 1], 0   ; LINK: the distance from there to int10
.entry  equ $ - 2
        mov byte [ROM_BLOCKS], 0        ; LINK: the ROM's whole length
.blocks equ $ - 1
        mend_checksum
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
        push bx
        call park_bank
        xor di, di
.bank:  call set_bank
        xchg ax, bx                     ; which set_bank has made 0
        mov cx, 65536 / 2
        rep stosw
        dec dx
        jns .bank
        pop bx
.cleared:
%else
        pushad
        call clear_memory
        popad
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
%ifndef SMALL
        jne .done
%endif
        cwd                             ; DX = 0
        mov ax, [bp + caller.bx]
        not ax
%ifndef SMALL
        or ah, OWN_TIMING               ; so that 4F03h does not report it
%endif
        mov [MODE_STATE], ax            ; from here on, banks count from the picture
        xor bx, bx
        push cs
        call window                     ; fails in a linear mode, which has no banks
        les cx, the(left)               ; and `top`
        mov dx, es
        mov al, 07h
        call stock_vbe                  ; the display start
%ifndef SMALL
        mov ax, VBE_DONE                ; Braswell's ROM sets it, but does not say so
%endif
.done:  jmp answer

; ---- INT 10h: which calls are ours

int10:  enter_int10
        mov si, 0                       ; LINK: where the parameters lie
.start  equ $ - 2
        cmp ax, LOCK_CALL
        je lock_display
        keep_out_while_locked
        cmp ah, 4fh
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
        leave_int10
stock_int10:
        jmp near $                      ; LINK: the stock INT 10h

refuse: mov ax, VBE_FAILED
answer: mov [bp + caller.ax], ax
return: leave_int10
        iret

; ---- 4F03h, 4F05h, 4F06h and 4F07h, while our mode is set

in_our_mode:
        push ax
        push bx
        call find_current_mode
        pop bx
        pop ax
        jne pass_on
        cmp al, 05h
        je bank
        cmp al, 07h
%ifdef SMALL
        je refuse
%else
        je display_start
        cmp al, 06h
        je line_length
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

; It cannot be set, not even to 0, 0. GRUB would then flip pages, and the other page show in the borders.
display_start:
        dec bl
        jnz refuse
        and dword [bp + caller.dx], 0   ; and CX
        jmp done
%endif

bank:   mov di, the(banks)              ; the same arithmetic serves for setting and for asking
        shl di, cl
        add dx, di
        call stock_vbe
        sub dx, di
        mov [bp + caller.dx], dx
to_answer:
        jmp answer

; ---- 5F70h

; The cut-off at A000h is one register bit, which any program can set again.
%macro park_bank_of_our_mode 0
        pusha
        call find_current_mode
        jne %%other
        call park_bank
%%other:
        popa
%endmacro

lock_display:
        lock_or_unlock park_bank_of_our_mode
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
        mov [di + 1dh], ah              ; no further image pages
        and word [di + 34h], 0
        lea ax, [si + window - parameters]
        mov [di + 0ch], ax              ; WinFuncPtr, in the ROM's segment
        mov ax, the(pitch)
        shl ax, cl
        mov [di + 10h], ax              ; BytesPerScanLine, with banks and linear
        mov [di + 32h], ax
        push dword the(width)
        pop dword [di + 12h]            ; XResolution and YResolution
        mov ax, the(banks)
        shl ax, cl
        add [di + 2ah], ax              ; PhysBasePtr's high half
        jmp done

; The window function, which a caller may far-call in place of 4F05h.
window: mov ax, 4f05h
        int 10h
        retf

; Shows at A000h the first bank past all that the panel shows at depth CL, and leaves its number in DX.
park_bank:
        mov dx, the(all_banks)
        shl dx, cl
; Shows bank DX there.
set_bank:
        xor bx, bx
        mov al, 05h
; Calls the stock ROM's VBE function AL. Sets ZF if that succeeded.
stock_vbe:
        mov ah, 4fh
        pushf
        push cs
        call stock_int10
        cmp ax, VBE_DONE
        ret

; As find_mode, for the mode that is set. It leaves that in DI, with its flags.
find_current_mode:
        mov ax, [MODE_STATE]
        not ax
        mov di, ax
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
.bank:  call set_bank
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

%ifdef SPLASH
%include "splash.inc"
%endif

; Not a part of the code: where the values lie that dtdgen has to link.
        dw int10, stock_int10, int10.start, post.start, post.length, post.entry, post.blocks
