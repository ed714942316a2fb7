/*
 * The C side of the studies "c-abi" and "descent".
 *   abi_probe rates FILE PLAYOUTS MOVES    prints eet playouts a second and moves a second, timed around the calls
 *   abi_probe cycles FILE COUNT            prints the cycle and the resident kilobytes at each tenth of the cycles
 *   abi_probe descent FILE RATE            runs one descent under a learning effect, and prints its iterations
 */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "fastkernel.h"

static void check(fk_status status)
{
    if (status == FK_OK) return;
    fprintf(stderr, "abi_probe: %s\n", fk_last_error());
    exit(EXIT_FAILURE);
}

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static long resident_kilobytes(void)
{
    long pages;
    FILE *file = fopen("/proc/self/statm", "r");
    if (!file || fscanf(file, "%*d %ld", &pages) != 1) exit(EXIT_FAILURE);
    fclose(file);
    return pages * (sysconf(_SC_PAGESIZE) / 1024);
}

/* Returns the iterations that it took. */
static int64_t solve(const fk_instance *instance, const char *algorithm, int64_t iterations)
{
    fk_solve_options options;
    fk_result *result;
    fk_summary summary = {.struct_size = sizeof summary};
    check(fk_solve_options_init(&options, sizeof options));
    options.algorithm = algorithm;
    options.iterations = iterations;
    options.threads = 1;
    check(fk_cancellation_create(&options.cancellation));
    check(fk_solve(instance, &options, &result));
    check(fk_result_summary(result, &summary));
    check(fk_result_destroy(result));
    check(fk_cancellation_destroy(options.cancellation));
    return summary.iterations;
}

static void rates(const char *path, int64_t playouts, int64_t moves)
{
    fk_instance *instance;
    fk_playout_options options;
    fk_playout_summary summary = {.struct_size = sizeof summary};
    check(fk_instance_load(path, &instance));
    check(fk_warm_up());
    check(fk_playout_options_init(&options, sizeof options));
    options.count = playouts;

    double began = seconds();
    check(fk_playouts(instance, &options, &summary, NULL, 0));
    double between = seconds();
    int64_t made = solve(instance, "auto", moves);
    printf("%f %f\n", (double)summary.count / (between - began), (double)made / (seconds() - between));
    check(fk_instance_destroy(instance));
}

/* Every fourth cycle takes the playout kernel in place of the graph kernel. */
static void cycles(const char *path, long count)
{
    for (long cycle = 1; cycle <= count; cycle++) {
        fk_instance *instance;
        check(fk_instance_load(path, &instance));
        solve(instance, cycle % 4 ? "auto" : "gnrpa", 16);
        check(fk_instance_destroy(instance));
        if (cycle * 10 % count == 0) printf("%ld %ld\n", cycle, resident_kilobytes());
    }
}

static void descent(const char *path, double rate)
{
    fk_instance *instance, *learning;
    check(fk_instance_load(path, &instance));
    check(fk_instance_with_learning_effect(instance, rate, &learning));
    printf("%ld\n", (long)solve(learning, "descent", 1000000));
    check(fk_instance_destroy(learning));
    check(fk_instance_destroy(instance));
}

int main(int argc, char **argv)
{
    if (argc == 5 && strcmp(argv[1], "rates") == 0) rates(argv[2], atoll(argv[3]), atoll(argv[4]));
    else if (argc == 4 && strcmp(argv[1], "cycles") == 0) cycles(argv[2], atol(argv[3]));
    else if (argc == 4 && strcmp(argv[1], "descent") == 0) descent(argv[2], atof(argv[3]));
    else return 2;
    return EXIT_SUCCESS;
}
