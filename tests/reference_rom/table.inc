; The timing table that `dtdgen patch` rewrites. The fields are those of igd_display_info_t in
; EMGD 1.18; every position in a timing is its count minus one, as the pipe's registers take it.
;
; RECORD_SIZE 52 is the padded layout of Intel's EFI driver. 48 drops the padding, and 46 has a
; near pointer as well; both are guesses at a 16-bit build.

%include "record.inc"

; 1024x768 at 60 Hz (VESA DMT 10h).
%macro xga_record 0
        istruc record
        at record.width,        dw 1024
        at record.height,       dw 768
        at record.refresh,      dw 60
        at record.clock_khz,    dd 65000
        at record.horizontal,   dw 1343, 1023, 1343, 1047, 1183
        at record.vertical,     dw 805, 767, 805, 770, 776
        at record.flags,        dd NATIVE_TIMING
        iend
%endmacro

        align 4, db 0
native: xga_record                      ; the panel's own timing
hint:   xga_record                      ; a VESA mode's size in the panel's totals, or a copy
        dw 0ffffh                       ; this width ends the table
        times record_size - 2 db 0
