// Standard ML code and reentrant C code as two coroutines. C runs on the stack that the process
// started with. To compiled code, each routine here is a C function that returns the callback that
// now waits, or zero when the reentrant call is over. Either way it has begun a critical section.
#include "runtime/callbacks.h"
#include "runtime/x64/entry.inc"

// Leaves C's stack as it is, and returns rax from the routine that compiled code called last.
.macro  returnToCompiled
        inc     dword ptr [rip + smelt_atomic_depth]
        mov     rsp, [rip + smelt_compiled_stack]
        mov     qword ptr [rip + smelt_reentrant_thread], 0
        popKeptByC
        ret
.endm

// A system thread is known by the address in fs:0.
.macro  leaveCompiled
        pushKeptByC
        mov     [rip + smelt_compiled_stack], rsp
        mov     rbx, fs:0
        mov     [rip + smelt_reentrant_thread], rbx
.endm

// Takes the arguments of the function that `smelt_reentrant_prepare` has named.
routine smelt_reentrant_call
        endsBacktrace
        leaveCompiled
        lea     rbx, [rsp + 7 * 8]
        mov     r10, [rip + smelt_reentrant_stacked]
        mov     r11, [rip + smelt_innermost_callback]
        lea     r12, [8 * r10]
        sub     r11, r12
        and     r11, -16
        mov     rsp, r11
        jmp     2f
1:      mov     r11, [rbx + 8 * r10]
        mov     [rsp + 8 * r10], r11
2:      dec     r10
        jns     1b
        call    [rip + smelt_reentrant_function]
        mov     [rip + smelt_reentrant_result], rax
        movsd   [rip + smelt_reentrant_result + 8], xmm0
        xor     eax, eax
        returnToCompiled
endRoutine smelt_reentrant_call

// An exported symbol jumps here with its address in rax.
routine smelt_callback
        endsBacktrace
        pushKeptByC
        .irp    register, r9, r8, rcx, rdx, rsi, rdi
        push    \register
        .endr
        sub     rsp, 8 * SMELT_REAL_ARGUMENTS
        .irp    number, 0, 1, 2, 3, 4, 5, 6, 7
        movsd   [rsp + 8 * \number], xmm\number
        .endr
        push    rax
        mov     rax, fs:0
        cmp     rax, [rip + smelt_reentrant_thread]
        je      1f
        lea     rdi, [rsp - 3 * 8]
        call    smelt_library_begin_turn
1:      push    qword ptr [rip + smelt_innermost_callback]
        inc     qword ptr [rip + smelt_callback_serial]
        push    qword ptr [rip + smelt_callback_serial]
        push    0
        mov     [rip + smelt_innermost_callback], rsp
        mov     rax, rsp
        returnToCompiled
endRoutine smelt_callback

// Lets the callback in rdi return its result to C.
routine smelt_callback_return
        endsBacktrace
        leaveCompiled
        mov     rbx, rdi
        cmp     rbx, [rip + smelt_outermost_callback]
        jne     1f
        lea     rsp, [rbx - 8]
        call    smelt_library_end_turn
1:      mov     rax, [rbx]
        movq    xmm0, rax
        lea     rsp, [rbx + 8 * (4 + SMELT_REAL_ARGUMENTS + SMELT_WORD_ARGUMENTS)]
        popKeptByC
        ret
endRoutine smelt_callback_return

// Returns from `smelt_enter`, and leaves compiled code waiting in its reentrant call.
routine smelt_library_suspend
        endsBacktrace
        mov     rsp, [rip + smelt_c_stack]
        popKeptByC
        ret
endRoutine smelt_library_suspend

// Ends that call. The end of the program then returns from this, as it would from `smelt_enter`.
routine smelt_library_resume
        endsBacktrace
        pushKeptByC
        mov     [rip + smelt_c_stack], rsp
        mov     [rip + smelt_innermost_callback], rsp
        xor     eax, eax
        returnToCompiled
endRoutine smelt_library_resume

        .section .note.GNU-stack, "", @progbits
