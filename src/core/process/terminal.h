/* Standard input, and whether a stream is a terminal. */
#ifndef VKP_TERMINAL_H
#define VKP_TERMINAL_H

#include <stdbool.h>
#include <stdio.h>

bool vkp_is_terminal(FILE *file);

/* Waits until standard input has something, for less than a second. */
void vkp_await_input(double seconds);

/* Takes a byte from standard input, or EOF at its end. False if that would mean waiting. */
bool vkp_take_input(int *byte);

#endif
