; A timing as display.inc takes it, in the form of an IEGD record (table.inc).

%ifndef RECORD_SIZE
%define RECORD_SIZE 48
%endif
%assign PADDING 2 * (RECORD_SIZE == 52)
%assign POINTER 4 - 2 * (RECORD_SIZE == 46)

struc axis
.total          resw 1
.blank_start    resw 1
.blank_end      resw 1
.sync_start     resw 1
.sync_end       resw 1
endstruc

struc record
.width          resw 1
.height         resw 1
.refresh        resw 1
                resb PADDING
.clock_khz      resd 1
.horizontal     resb axis_size
.vertical       resb axis_size
.mode           resw 1
                resb PADDING
.flags          resd 1
.offsets        resw 2
.pointer        resb POINTER
.reserved       resw 2
endstruc

%if record_size != RECORD_SIZE
%error RECORD_SIZE must be 46, 48 or 52
%endif

NATIVE_TIMING   equ 00020000h
POSITIVE_HSYNC  equ 04000000h
POSITIVE_VSYNC  equ 08000000h
