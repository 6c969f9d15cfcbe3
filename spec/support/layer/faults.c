/* What is to happen at some later call: a result to inject, or a command to obey. */
#include "test_layer.h"

typedef struct Fault {
    struct Fault *next;
    char *function, *command;
    VkResult result;
    int64_t skip, times; /* negative times: for ever */
    uint64_t surface;    /* 0: any */
} Fault;

static Fault *faults;

static void append(Fault fault) {
    Fault **link = &faults;
    while (*link) link = &(*link)->next;
    *link = allocate(1, sizeof fault);
    **link = fault;
}

/* fail FUNCTION RESULT SKIP TIMES SURFACE */
void add_fault(const Setting *command) {
    append((Fault){
        .function = strdup(command->words[0]),
        .result = (VkResult)command->numbers[1],
        .skip = command->numbers[2],
        .times = command->numbers[3],
        .surface = (uint64_t)command->numbers[4],
    });
}

void add_delayed_command(const char *function, int64_t skip, const char *command) {
    append((Fault){.function = strdup(function), .command = strdup(command), .skip = skip, .times = 1});
}

void clear_faults(void) {
    while (faults) {
        Fault *fault = faults;
        faults = fault->next;
        free(fault->function);
        free(fault->command);
        free(fault);
    }
}

static bool is_armed(const Fault *fault, const char *function) {
    return fault->times != 0 && strcmp(fault->function, function) == 0;
}

bool fault_aims_at(const char *function, uint64_t surface) {
    for (const Fault *fault = faults; fault; fault = fault->next)
        if (is_armed(fault, function) && fault->surface == surface) return true;
    return false;
}

VkResult take_fault(const char *function, uint64_t surface, bool filling) {
    VkResult result = VK_SUCCESS;
    for (Fault *fault = faults; fault; fault = fault->next) {
        if (!is_armed(fault, function) || (fault->surface && fault->surface != surface)) continue;
        if (fault->result == VK_INCOMPLETE && !filling) continue;
        if (fault->skip > 0) {
            fault->skip--;
        } else if (fault->command) {
            fault->times--;
            obey(fault->command);
        } else if (result == VK_SUCCESS) {
            fault->times--;
            result = fault->result;
        }
    }
    return result;
}
