// The ways from compiled code into threads.c, which replaces the machine stack under them. Its
// functions run on the side stack, and return where the return address now lies.
#include "runtime/x64/entry.inc"

.macro  replaceStack function
        mov     [rip + smelt_heap_pointer], r15
        lea     rsp, [rip + smelt_side_stack_top]
        call    \function
        mov     rsp, rax
        mov     r15, [rip + smelt_heap_pointer]
.endm

// `switchStack`, on the array in rax. It keeps no register.
routine smelt_switch_stack
        endsBacktrace
        lea     rdi, [rsp - 16 * 8]
        mov     rsi, rax
        mov     rbx, [rsp]
        replaceStack smelt_thread_switch
        // The processor expects a return to the same place. It can learn a jump to another.
        cmp     rbx, [rsp]
        jne     1f
        ret
1:      pop     rax
        jmp     rax
endRoutine smelt_switch_stack

// The slow path of `poll`. It pushes an `Interrupted`.
routine smelt_interrupt
        endsBacktrace
        pushContext
        sub     rsp, 15 * 8
        storeReals
        lea     rax, [rip + smelt_restore_registers]
        push    rax
        mov     rdi, rsp
        replaceStack smelt_thread_interrupt
        ret
endRoutine smelt_interrupt

// A return or a raise has left the last frame that is on the machine stack. The carry flag says
// which. It and the results go on to the frame that is loaded.
routine smelt_underflow
        endsBacktrace
        setc    al
        lea     rsp, [rip + smelt_side_stack_top]
        pushContext
        movzx   ebx, al
        mov     edi, ebx
        sub     rsp, 16 * 8
        storeReals
        call    smelt_thread_refill
        loadReals
        add     rsp, 16 * 8
        mov     [rsp], rax
        bt      ebx, 0
        popContext
        mov     rsp, rax
        pop     rax
        jmp     rax
endRoutine smelt_underflow

        .section .note.GNU-stack, "", @progbits
