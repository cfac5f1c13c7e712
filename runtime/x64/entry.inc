// What the assembly files share.
        .intel_syntax noprefix
        .text

// Each library in a process has its own runtime, so no symbol is seen from outside.
.macro  shared name
        .globl  \name
        .hidden \name
.endm

.macro  routine name
        shared  \name
        .type   \name, @function
        .p2align 4
\name:
        .cfi_startproc
.endm

.macro  endRoutine name
        .cfi_endproc
        .size   \name, . - \name
.endm

// For code that is not on its caller's stack.
.macro  endsBacktrace
        .cfi_undefined rip
.endm

// These keep the unwinding table in step.
.macro  pushWord operand
        push    \operand
        .cfi_adjust_cfa_offset 8
.endm

.macro  popWord operand
        pop     \operand
        .cfi_adjust_cfa_offset -8
.endm

.macro  pushKeptByC
        .irp    register, rbx, rbp, r12, r13, r14, r15
        push    \register
        .endr
.endm

.macro  popKeptByC
        .irp    register, r15, r14, r13, r12, rbp, rbx
        pop     \register
        .endr
.endm

// The `registers` of the `Context` of context.h.
.macro  pushContext
        .irp    register, r15, r14, r13, r12, r11, r10, r9, r8, rdi, rsi, rbp, rax, rbx, rdx, rcx, rax
        pushWord \register
        .endr
.endm

.macro  popContext
        .irp    register, rax, rcx, rdx, rbx, rbp, rbp, rsi, rdi, r8, r9, r10, r11, r12, r13, r14, r15
        popWord \register
        .endr
.endm

// In the fifteen words from rsp.
.macro  storeReals
        .irp    number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14
        movsd   [rsp + 8 * \number], xmm\number
        .endr
.endm

.macro  loadReals
        .irp    number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14
        movsd   xmm\number, [rsp + 8 * \number]
        .endr
.endm
