; Drives an LVDS panel from pipe B of a Gen3 display engine. Names follow Linux's i915 driver.

DPLL_B          equ 06018h
FPB0            equ 06048h
HTOTAL_B        equ 61000h              ; then HBLANK, HSYNC, VTOTAL, VBLANK and VSYNC
PIPEBSRC        equ 6101ch
LVDS            equ 61180h
PP_STATUS       equ 61200h
PP_CONTROL      equ 61204h
PFIT_CONTROL    equ 61230h
PIPEBCONF       equ 71008h
DSPBCNTR        equ 71180h
DSPBSTRIDE      equ 71188h
DSPBSIZE        equ 71190h
VGACNTRL        equ 71400h
MODE_STATE      equ 71410h              ; two scratch registers, since the ROM is read-only
LOCK_STATE      equ 71414h              ; once POST is over

ENABLE          equ 80000000h           ; of a pipe, plane, port, fitter or DPLL
VGA_DISABLE     equ 80000000h
VGA_ON_PIPE_B   equ 20000000h
PLANE_8BPP_B    equ 09000000h
DPLL_FOR_LVDS   equ 18000000h           ; VGA clocks off, LVDS mode, P2 = 14, 96 MHz reference
PFIT_AUTOMATIC  equ 00000660h           ; both ratios follow from the source size; bilinear
LVDS_ON_PIPE_B  equ 40000300h           ; with one channel powered
LVDS_NEG_HSYNC  equ 00100000h
LVDS_NEG_VSYNC  equ 00200000h

MISC_OUTPUT_WRITE equ 3c2h
MISC_OUTPUT_READ  equ 3cch
MEMORY_ENABLE     equ 02h

%macro set_register 2
        mov esi, %1
        mov eax, %2
        call write_register
%endmacro

; Selects register ESI through the I/O BAR of device 00:02.0, and returns the data port in DX.
select_register:
        push eax
        mov dx, 0cf8h
        mov eax, 80001014h
        out dx, eax
        mov dx, 0cfch
        in eax, dx
        and al, 0f8h
        mov dx, ax
        mov eax, esi
        out dx, eax
        add dx, 4
        pop eax
        ret

; Both take the offset in ESI and the value in EAX, and keep every other register.
read_register:
        push dx
        call select_register
        in eax, dx
        pop dx
        ret

write_register:
        push dx
        call select_register
        out dx, eax
        pop dx
        ret

; Turns everything off, from the panel back to the clock.
display_off:
        set_register PP_CONTROL, 0
.wait:  mov esi, PP_STATUS
        call read_register
        test eax, ENABLE
        jnz .wait
        set_register LVDS, 0
        set_register DSPBCNTR, 0
        set_register VGACNTRL, VGA_DISABLE
        set_register PIPEBCONF, 0
        set_register PFIT_CONTROL, 0
        set_register DPLL_B, 0
        ret

; Starts the DPLL at the divisors nearest to the clock of record DI:
;   clock = 96 MHz * M / (N + 2) / (14 * P1),  M = 5 * (M1 + 2) + M2 + 2
; With M1 from 8 to 18 and M2 from 3 to 7, each M from 70 to 109 has exactly one pair.
start_clock:
        pushad
        mov edi, [di + record.clock_khz]
        push dword -1                   ; the least error so far
        push dword 0                    ; its P1 (BL), N (BH) and M (high word)
        mov bp, sp
        mov bh, 1
.each_n:
        mov cx, 70
.each_m:
        movzx eax, cx
        imul eax, 96000
        movzx esi, bh
        add si, 2
        xor edx, edx
        div esi                         ; the VCO in kHz
        cmp eax, 1400000
        jb .next_m
        cmp eax, 2800000
        ja .next_m
        mov bl, 1
.each_p1:
        push eax
        movzx esi, bl
        imul esi, 14
        xor edx, edx
        div esi
        sub eax, edi
        jns .compare
        neg eax
.compare:
        cmp eax, [bp + 4]
        jae .next_p1
        mov [bp + 4], eax
        mov [bp], bx
        mov [bp + 2], cx
.next_p1:
        pop eax
        inc bl
        cmp bl, 7
        jbe .each_p1
.next_m:
        inc cx
        cmp cx, 109
        jbe .each_m
        inc bh
        cmp bh, 6
        jbe .each_n

        pop cx                          ; P1 and N
        movzx eax, ch
        shl eax, 16
        pop ax                          ; M
        sub ax, 15                      ; = 5 * M1 + (M2 - 3)
        mov dl, 5
        div dl
        xchg al, ah
        add al, 3
        mov esi, FPB0                   ; N, M1 and M2, a byte each
        call write_register
        mov eax, 1 << 15
        shl eax, cl                     ; P1 is one bit of bits 16 to 23
        or eax, ENABLE | DPLL_FOR_LVDS
        mov esi, DPLL_B
        call write_register
        add sp, 4
        popad
        ret

; Writes the three registers from ESI on with axis DI, for a picture of AX pixels or lines.
; A picture larger than the panel is clipped, because the active area ends where blanking starts.
; A smaller one is centred by the record's early sync.
write_axis:
        dec ax
        cmp ax, [di + axis.blank_start]
        jbe .fits
        mov ax, [di + axis.blank_start]
.fits:  push word [di + axis.total]
        push ax
        pop eax
        call write_register
        add esi, 4
        mov eax, [di + axis.blank_start]        ; and its end, in the high half
        call write_register
        add esi, 4
        mov eax, [di + axis.sync_start]
%ifdef FAULT_SHIFT
        cmp di, hint + record.vertical
        jne .right
        add eax, 00010001h
.right:
%endif
        call write_register
        add esi, 4
        ret

; Starts the pipe on record DI with a source of CX by DX pixels, scaled if that is not its size.
start_pipe:
        mov esi, HTOTAL_B
        push di
        push word [di + record.height]
        mov ax, [di + record.width]
        add di, record.horizontal
        call write_axis
        pop ax
        add di, axis_size
        call write_axis
        pop di

        push cx
        push dx
        pop eax
        sub eax, 00010001h
        mov esi, PIPEBSRC
        call write_register
        cmp cx, [di + record.width]
        jne .scale
        cmp dx, [di + record.height]
        je .start
.scale: set_register PFIT_CONTROL, ENABLE | PFIT_AUTOMATIC
.start: set_register PIPEBCONF, ENABLE
        ret

; Starts plane B on a picture of CX by DX pixels, a byte each.
start_plane:
        movzx eax, cx
        mov esi, DSPBSTRIDE
        call write_register
        push dx
        push cx
        pop eax
        sub eax, 00010001h
        mov esi, DSPBSIZE
        call write_register
        set_register DSPBCNTR, ENABLE | PLANE_8BPP_B
        ret

; Starts the port with the sync polarities of record DI, and powers the panel.
start_port:
        mov eax, ENABLE | LVDS_ON_PIPE_B
        test dword [di + record.flags], POSITIVE_HSYNC
        jnz .vsync
        or eax, LVDS_NEG_HSYNC
.vsync: test dword [di + record.flags], POSITIVE_VSYNC
        jnz .write
        or eax, LVDS_NEG_VSYNC
.write: mov esi, LVDS
        call write_register
        set_register PP_CONTROL, 1
        ret

; Shows mode BX, of CX by DX pixels, with the timing of record DI. The order is the hardware's:
; everything off, then clock, pipe, plane and port.
show_mode:
        call display_off
        call start_clock
        call start_pipe
        cmp bx, 100h
        jb .vga
        call start_plane
        jmp .port
.vga:   set_register VGACNTRL, VGA_ON_PIPE_B
.port:  call start_port
        movzx eax, bx
        mov esi, MODE_STATE
        jmp write_register

GRAPHICS_INDEX  equ 3ceh
MAP_A000        equ 0506h               ; GR06: graphics, 64 KiB at A000h
MAP_B800        equ 0e06h               ; GR06: text, 32 KiB at B800h

; Gives the CPU the window AX into video memory.
open_window:
        mov dx, GRAPHICS_INDEX
        out dx, ax
        xor al, al
        call select_bank
        mov dx, MISC_OUTPUT_WRITE
        mov al, 01h | MEMORY_ENABLE     ; and the colour ports
        out dx, al
        ret

; Shows bank AL of video memory in the window.
select_bank:
        mov dx, GRAPHICS_INDEX
        mov ah, al
        mov al, 11h
        out dx, ax
        mov ax, 0110h                   ; GR10: paging on
        out dx, ax
        ret

; Clears CX bytes at ES:DI.
clear_block:
        push di
        xor al, al
        rep stosb
        pop di
        ret
