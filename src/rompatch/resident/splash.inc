; Draws the boot logo when the system BIOS starts to boot (INT 19h), and locks it. A boot that fails (INT 18h) releases
; the lock. Both handlers go on to the one that was there before, whatever happens in them.
;
; It asks the video BIOS for everything through INT 10h, and touches only the VGA's palette itself. With FIND_MODE it
; looks for the mode of the panel's size in VBE's list; without, the logo's header names it.

INT18_VECTOR    equ 18h * 4
INT19_VECTOR    equ 19h * 4
SHIFT_KEYS      equ 17h                 ; in the data area; its low bits are the two Shift keys, Ctrl and Alt
KEY_BUFFER_HEAD equ 1ah
KEY_BUFFER_TAIL equ 1ch
DAC_INDEX       equ 3c8h
BLACK           equ 64                  ; the logo's first palette entry; drivers load those below it by port
WORK_SEGMENT    equ 3000h               ; memory that is free when the boot starts, and far from a boot sector's stack

; The logo's header, which lies just before the ROM's last byte. stored_logo.cpp writes it.
struc logo
.panel_width    resw 1
.panel_height   resw 1
.left           resw 1
.top            resw 1
.width          resw 1
.height         resw 1
.mode           resw 1
.colours        resw 1
.colour_bits    resw 1
.data           resw 1                  ; where its packed form starts; boot_logo.hpp describes that
endstruc

; VBE 3.0, function 01h.
struc mode_info
.attributes     resw 2
.granularity    resw 6
.pitch          resw 1
.size           resd 1
                resb 3
.depth          resb 1
                resb 256 - 1ah
endstruc

struc work
.row            resb 4096               ; the pixels of one row. It comes first, so that a column is its address
.logo           resb logo_size
.bank           resw 1                  ; the one that is set
.mode           resb mode_info_size
.vbe_info       resb 512
.stack          resb 4096
.caller_stack   resd 1
endstruc

; BP points to work.logo.
%define in_work(field) [bp + work. %+ field - work.logo]
%define of_mode(field) [bp + work.mode - work.logo + mode_info. %+ field]

; A handler ends in a jump to the one before it. Until POST fills that in, it leads to offset %1 of the system BIOS,
; which is where the IBM PC has it.
%macro jump_to_earlier_handler 1
        jmp 0f000h:%1
        db 0                            ; whether the vector has been hooked
%endmacro

; Points the vector at DS:BX to the handler at ES:SI, whose jump_to_earlier_handler is at ES:DI. Changes EAX.
; A second POST, as on resume from S3, may find a vector that leads to us, at once or through another handler. To keep
; that as the earlier one would make a loop.
hook_vector:
        mov ax, es
        cmp ax, [bx + 2]
        je .done
        mov eax, [bx]
        cmp eax, [es:di + 1]
        je .hook
        cmp byte [es:di + 5], 0
        jne .done
        mov [es:di + 1], eax
        cmp [es:di + 1], eax
        jne .done                       ; the ROM is write-protected already
.hook:  mov byte [es:di + 5], 1
        mov [bx], si
        mov [bx + 2], es
.done:  ret

int18:  stc
        call run_handler
.next:  jump_to_earlier_handler 0e6f2h

int19:  clc
        call run_handler
.next:  jump_to_earlier_handler 0e6f2h

; With DS = 0, hooks both for the copy of this code in segment ES.
hook_boot:
        pushad
        call .here
.here:  pop si
        sub si, .here - int18
        mov bx, INT18_VECTOR
        call .hook
        add si, int19 - int18
        mov bl, INT19_VECTOR
        call .hook
        popad
        ret
.hook:  lea di, [si + int19.next - int19]
        jmp hook_vector

; Shows the logo, or with CF set releases the lock. The video BIOS may need more stack than the caller has.
run_handler:
        push ds
        push WORK_SEGMENT
        pop ds
        mov [work.caller_stack], sp
        mov [work.caller_stack + 2], ss
        push ds
        pop ss
        mov sp, work.caller_stack
        push es
        pushad
        cld
        push DATA_AREA
        pop es
        jnc show_logo
        cmp byte [es:LOCK_STATE], LOCKED
        jne leave_handler
        mov ax, LOCK_CALL
        xor bx, bx
        int 10h
back_to_text:
        mov ax, 0003h
        int 10h
leave_handler:
        mov sp, work.caller_stack - 2 - 32      ; as after the PUSHAD above
        popad
        pop es
        lss sp, [ss:work.caller_stack]
        pop ds
        ret

show_logo:
        test byte [es:SHIFT_KEYS], 0fh
        jnz leave_handler
        mov ax, [es:KEY_BUFFER_HEAD]
        cmp ax, [es:KEY_BUFFER_TAIL]
        jne leave_handler
        mov ah, 01h                     ; for a BIOS that looks at a USB keyboard only when it is asked
        int 16h
        jnz leave_handler

        push ds
        pop es
        movzx si, byte [cs:ROM_BLOCKS]
        shl si, 9
        sub si, logo_size + 1
        mov bp, work.logo
        mov di, bp
        mov cx, logo_size
        cs rep movsb
        or word in_work(bank), -1

%ifdef FIND_MODE
        mov di, work.vbe_info
        mov dword [di], 'VBE2'
        mov al, 00h
        call try_vbe
        jne leave_handler
        mov bx, 512                     ; the most modes that are tried, should the list have no end
        les si, [di + 0eh]              ; VideoModePtr
.mode:  es lodsw
        xchg ax, cx
        dec bx
        jz leave_handler
        cmp cx, 0ffffh
        je leave_handler
        push es
        call check_mode
        pop es
        jne .mode
        push ds
        pop es
%else
        mov cx, [bp + logo.mode]
        call check_mode
        jne leave_handler
%endif
        mov bx, cx
        mov al, 02h
        call vbe

        mov si, [bp + logo.data]
        mov dx, DAC_INDEX
        mov al, BLACK
        out dx, al
        inc dx
        imul cx, [bp + logo.colours], 3
.level: cs lodsb
        out dx, al
        loop .level

        mov ax, BLACK << 8 | BLACK
        xor di, di
        mov ch, 4096 >> 8
        rep stosb                       ; the row above the first
        call find_spare_bank
        push 0a000h
        pop es
.clear: dec dx
        call show_bank
        mov ax, BLACK << 8 | BLACK
        xor di, di
        mov ch, 65536 / 2 >> 8
        rep stosw
        test dx, dx
        jnz .clear
        push ds
        pop es

        mov dl, 80h                     ; no bits have been fetched
.runs:  call read_number
        mov bl, 0
        call put_run
        mov cx, [bp + logo.colour_bits]
        call read_number
        add al, BLACK
        xchg ax, bx
        call read_number
        inc ax
        call put_run
        jmp .runs

; Puts AX pixels of palette entry BL into the row, from column DI on; with BL = 0 it keeps those of the row above.
; Leaves CX at 0. After the last row it does not return.
put_run:
        mov cx, [bp + logo.width]
        sub cx, di
        cmp cx, ax
        jbe .fits
        mov cx, ax
.fits:  sub ax, cx
        test bl, bl
        jz .kept
        xchg ax, bx
        rep stosb
        xchg ax, bx
.kept:  add di, cx
        xor cx, cx
        cmp di, [bp + logo.width]
        jb .done
        call draw_row
        xor di, di
        dec word [bp + logo.height]
        jnz put_run

        call find_spare_bank            ; a write that gets past the lock lands where the panel does not look
        call show_bank
        mov ax, LOCK_CALL
        mov bh, 1
        int 10h
        jmp leave_handler
.done:  ret

; Copies the row, of DI pixels, to its place in video memory, which may lie across two banks.
draw_row:
        push es
        pusha
        push 0a000h
        pop es
        mov bx, di
        mov ax, of_mode(pitch)
        mul word [bp + logo.top]
        inc word [bp + logo.top]
        add ax, [bp + logo.left]
        adc dx, 0
        xchg ax, di
        xor si, si
.part:  call show_bank
        inc dx
        mov cx, di
        not cx                          ; the bytes to the end of the bank, less one
        cmp cx, bx
        jb .copy
        lea cx, [bx - 1]
.copy:  inc cx
        sub bx, cx
        rep movsb
        jnz .part
        popa
        pop es
        ret

; Reads the next number into AX, of which the last CX bits follow as they are. Leaves CX at 0.
read_number:
        mov ax, 1
.more:  call read_bit
        jnc .ended
        call read_bit
        adc ax, ax
        jmp .more
.ended: dec ax
        jcxz .done
.plain: call read_bit
        adc ax, ax
        loop .plain
.done:  ret

; Reads the next bit from CS:SI into CF. DL holds what is left of a byte, with a 1 after it.
read_bit:
        add dl, dl
        jnz .done
        mov dl, [cs:si]
        inc si
        adc dl, dl
.done:  ret

; The first bank past all that the panel shows, in DX. Changes AX.
find_spare_bank:
        mov ax, of_mode(pitch)
        mul word [bp + logo.panel_height]
        inc dx
        ret

; Sets ZF if mode CX is supported, and has the panel's size, 8 bits a pixel and banks of 64 KiB. Sets ES to DS.
check_mode:
        push ds
        pop es
        mov di, work.mode
        mov al, 01h
        call try_vbe
        jne .done
        mov eax, [di + mode_info.size]
        cmp eax, [bp + logo.panel_width]
        jne .done
        cmp byte [di + mode_info.depth], 8
        jne .done
        cmp word [di + mode_info.granularity], 64
        jne .done
        mov al, [di + mode_info.attributes]
        not al
        test al, 1
.done:  ret

; Shows bank DX at A000h. Changes AX.
show_bank:
        cmp dx, in_work(bank)
        je .done
        mov in_work(bank), dx
        push bx
        xor bx, bx
        mov al, 05h
        call vbe
        pop bx
.done:  ret

; Calls VBE function AL, and gives the logo up if that fails.
vbe:    call try_vbe
        jne back_to_text
        ret

; Calls VBE function AL. Sets ZF if that succeeded.
try_vbe:
        pusha
        mov ah, 4fh
        int 10h
        cmp ax, VBE_DONE
        popa
        ret
