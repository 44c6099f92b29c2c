/* Sets the stack and calls main. The firmware has no variables outside its stack. */
    .section .start, "ax"
    .global _start
_start:
    li sp, STACK_TOP
    call main
1:  j 1b
