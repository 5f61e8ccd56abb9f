#include "cli.h"

#include "kfds/solver.h"
#include "kfds/version.h"

#include <malloc.h>
#include <signal.h>
#include <string.h>

static int print_version(void)
{
    puts("kfds " KFDS_VERSION);
    Error error;
    const char *kernels = solver_kernels_name(&error);
    if (!kernels)
        return cli_fail(&error);
    printf("kernels: %s\n", kernels);
    return 0;
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

int main(int argc, char **argv)
{
    /* A file-size limit then fails the write, which is reported and cleaned up. */
    signal(SIGXFSZ, SIG_IGN);
#ifdef M_ARENA_MAX
    mallopt(M_ARENA_MAX, 1); /* or each thread reserves a heap of 64 MB, for its few requests */
#endif
    if (argc < 2) {
        cli_print_usage(stderr);
        return FAULT_INPUT;
    }
    if (asks_for_help(argv[1])) {
        cli_print_usage(stdout);
        return 0;
    }
    if (strcmp(argv[1], "--version") == 0)
        return print_version();
    const Command *command = cli_find_command(argv[1]);
    if (!command) {
        cli_print(stderr, "kfds: error: unknown command '%s'\n\n", argv[1]);
        cli_print_usage(stderr);
        return FAULT_INPUT;
    }
    for (int at = 2; at < argc; at++)
        if (asks_for_help(argv[at]))
            return !cli_print_command_help(command->name);
    tally_listen(cli_show_tally);
    return command->run(argc - 2, argv + 2);
}
