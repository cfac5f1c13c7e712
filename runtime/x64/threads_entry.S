// The ways from compiled code into threads.c, which replaces the machine stack under them.
#include "runtime/x64/entry.inc"

// Calls a C function with a `Suspended`, and resumes the one that it returns.
.macro  suspend function
        pushContext
        lea     rax, [rip + \function]
        jmp     smelt_suspend
.endm

routine smelt_suspend
        endsBacktrace
        sub     rsp, 16 * 8
        storeReals
        mov     [rip + smelt_heap_pointer], r15
        mov     rdi, rsp
        lea     rsp, [rip + smelt_side_stack_top]
        call    rax
        mov     rsp, rax
        loadReals
        add     rsp, 16 * 8
        popContext
        mov     r15, [rip + smelt_heap_pointer]
        bt      eax, 0
        ret
endRoutine smelt_suspend

// `switchStack`, on the array in rax.
routine smelt_switch_stack
        suspend smelt_thread_switch
endRoutine smelt_switch_stack

// The slow path of `poll`.
routine smelt_interrupt
        suspend smelt_thread_interrupt
endRoutine smelt_interrupt

// A return or a raise has left the last frame that is on the machine stack. The carry flag says
// which, and waits in rax.
routine smelt_underflow
        endsBacktrace
        setc    al
        push    rax
        suspend smelt_thread_refill
endRoutine smelt_underflow

        .section .note.GNU-stack, "", @progbits
