// The ways between compiled code and C. Unless it says otherwise, a routine here takes its argument
// in rax and changes no other register, so that the rare paths of compiled code need no spills.
#include "runtime/abi.h"
#include "runtime/x64/entry.inc"

// void smelt_enter(code, stack, heapPointer), called from C.
routine smelt_enter
        endsBacktrace
        pushKeptByC
        mov     [rip + smelt_c_stack], rsp
        mov     rsp, rsi
        mov     r15, rdx
        call    rdi
        shared  smelt_bottom_reached
smelt_bottom_reached:
        jmp     [rip + smelt_below_bottom]
        shared  smelt_leave
smelt_leave:
        mov     [rip + smelt_heap_pointer], r15
        mov     rsp, [rip + smelt_c_stack]
        popKeptByC
        ret
endRoutine smelt_enter

// Calls a C function with the `Context` of context.h.
.macro  withContext function
        pushContext
        lea     rax, [rip + \function]
        jmp     smelt_call_with_context
.endm

routine smelt_call_with_context
        .cfi_adjust_cfa_offset 16 * 8
        mov     [rip + smelt_heap_pointer], r15
        mov     rbx, rsp
        .cfi_def_cfa_register rbx
        mov     rdi, rsp
        sub     rsp, 15 * 8
        and     rsp, -16
        storeReals
        call    rax
        loadReals
        mov     rsp, rbx
        .cfi_def_cfa_register rsp
        popContext
        mov     r15, [rip + smelt_heap_pointer]
        ret
endRoutine smelt_call_with_context

// Collects, and leaves at least SMELT_SLACK bytes free.
routine smelt_collect
        cmp     r15, [rip + smelt_record_limit]
        ja      1f
        ret
1:      xor     eax, eax
        withContext smelt_heap_reserve
endRoutine smelt_collect

// Collects, and leaves that many bytes free as well.
routine smelt_reserve
        withContext smelt_heap_reserve
endRoutine smelt_reserve

routine smelt_collect_all
        withContext smelt_heap_collect_all
endRoutine smelt_collect_all

// Returns in rax an array of that length.
routine smelt_new_array
        withContext smelt_heap_new_array
endRoutine smelt_new_array

// Adds an object to `smelt_remembered`, which is a `WordList`.
routine smelt_remember
        pushWord rcx
        mov     rcx, [rip + smelt_remembered + 8]
        cmp     rcx, [rip + smelt_remembered + 16]
        je      1f
        and     byte ptr [rax + 1], ~(SMELT_UNLOGGED >> 8)
        mov     [rcx], rax
        add     rcx, 8
        mov     [rip + smelt_remembered + 8], rcx
        popWord rcx
        ret
        .cfi_adjust_cfa_offset 8
1:      popWord rcx
        call    2f
        jmp     smelt_remember
2:      withContext smelt_remembered_grow
endRoutine smelt_remember

// Remembers where a raise starts. Its return address names the place.
routine smelt_note_raise
        mov     rax, [rsp]
        mov     [rip + smelt_raised_at], rax
        mov     [rip + smelt_raised_frame], rsp
        mov     rax, [rip + smelt_marks_top]
        mov     [rip + smelt_raised_marks], rax
        ret
endRoutine smelt_note_raise

// The frames that a raise has left are still in memory, below the stack pointer. So this moves to
// another stack, and puts back the one word that its own call overwrote, which is in rax.
routine smelt_keep_trace
        endsBacktrace
        xchg    rax, [rsp]
        mov     [rip + smelt_side_stack_top - 8], rsp
        lea     rsp, [rip + smelt_side_stack_top - 8]
        call    1f
        pop     rsp
        mov     [rsp], rax
        ret
1:      withContext smelt_trace_keep
endRoutine smelt_keep_trace

// A return that passes a watermark arrives at the label. The carry flag says whether it is a raise.
// An unwinder looks for the call just before it.
routine smelt_watermark
        endsBacktrace
        nop
        shared  smelt_watermark_reached
smelt_watermark_reached:
        mov     rax, [rip + smelt_marks_top]
        lea     rax, [rax - 8]
        mov     [rip + smelt_marks_top], rax
        jmp     [rax]
endRoutine smelt_watermark

// Compares that many bytes of the two vectors that were pushed, pops those, and sets the zero flag
// if they are equal. It may read the padding of the last word.
routine smelt_equal_bytes
        pushWord rsi
        pushWord rdi
        pushWord rcx
        mov     rsi, [rsp + 32]
        mov     rdi, [rsp + 40]
        mov     rcx, rax
        test    rax, rax
        jz      3f
1:      add     rsi, 8
        add     rdi, 8
        mov     rax, [rsi]
        xor     rax, [rdi]
        sub     rcx, 8
        jbe     2f
        test    rax, rax
        jz      1b
        jmp     3f
2:      imul    ecx, ecx, -8
        shl     rax, cl
        test    rax, rax
3:      popWord rcx
        popWord rdi
        popWord rsi
        ret     16
endRoutine smelt_equal_bytes

// Where an `Interrupted` goes on. The collector names it, so it must not bring in the threads.
routine smelt_restore_registers
        endsBacktrace
        loadReals
        add     rsp, 15 * 8
        popContext
        mov     r15, [rip + smelt_heap_pointer]
        ret
endRoutine smelt_restore_registers

        .bss
        .p2align 4
// For C code that reads or replaces what lies below the stack pointer of compiled code.
        .zero   256 * 1024
        shared  smelt_side_stack_top
smelt_side_stack_top:
        .zero   8

        .section .note.GNU-stack, "", @progbits
