/* Standard input, and whether a stream is a terminal. */
#ifndef VKP_TERMINAL_H
#define VKP_TERMINAL_H

#include <stdbool.h>
#include <stdio.h>

bool vkp_is_terminal(FILE *file);

/* Waits until standard input has something, for less than a second. */
void vkp_await_input(double seconds);

/* Whether standard input is a pipe or file with nothing more to come. */
bool vkp_input_has_ended(void);

#endif
