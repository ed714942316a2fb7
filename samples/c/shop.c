/* Builds a small shop from flat arrays, solves it, and replans after a breakdown. samples/README.md says how to build it. */
#include <stdio.h>
#include <stdlib.h>

#include "fastkernel.h"

enum { PRESS_A, PRESS_B, BINDER, MACHINES };
enum { MATTE, GLOSS };
enum { JOBS = 3, OPERATIONS = 6, OPTIONS = 9 };

static const char *const machine_names[MACHINES] = {"press A", "press B", "binder"};
static const char *const job_names[JOBS] = {"atlas", "brochure", "catalogue"};

/* Each job is printed on either press, and then bound. */
static const int32_t operation_job[OPERATIONS] = {0, 0, 1, 1, 2, 2};
static const int32_t operation_family[OPERATIONS] = {MATTE, FK_NO_FAMILY, GLOSS, FK_NO_FAMILY, MATTE, FK_NO_FAMILY};
static const int32_t option_offsets[OPERATIONS + 1] = {0, 2, 3, 5, 6, 8, 9};
static const int32_t option_machine[OPTIONS] = {PRESS_A, PRESS_B, BINDER, PRESS_A, PRESS_B, BINDER, PRESS_A, PRESS_B, BINDER};
static const int32_t option_duration[OPTIONS] = {30, 45, 20, 10, 15, 10, 25, 40, 15};
static const fk_setup setups[] = {{PRESS_A, MATTE, GLOSS, 15}, {PRESS_A, GLOSS, MATTE, 5}};

static void check(fk_status status)
{
    if (status == FK_OK) return;
    fprintf(stderr, "fastkernel: %s\n", fk_last_error());
    exit(EXIT_FAILURE);
}

/* Copies the schedule out of a result, verifies it and prints it. */
static void take(const char *title, const fk_instance *instance, fk_result *result, fk_operation plan[OPERATIONS])
{
    fk_summary summary = {.struct_size = sizeof summary};
    char notes[512];
    check(fk_result_summary(result, &summary));
    check(fk_result_operations(result, plan, OPERATIONS));
    check(fk_result_notes(result, notes, sizeof notes, NULL));
    check(fk_result_destroy(result));

    int32_t violations;
    check(fk_verify(instance, plan, OPERATIONS, &violations, NULL, 0, NULL));
    if (violations > 0) exit(EXIT_FAILURE);

    printf("%s: makespan %d, lower bound %d\n", title, summary.makespan, summary.lower_bound);
    if (notes[0]) printf("  %s\n", notes);
    for (int i = 0; i < OPERATIONS; i++)
        printf("  %-10s %-8s %3d-%d\n", job_names[operation_job[i]], machine_names[plan[i].machine], plan[i].start, plan[i].end);
}

int main(void)
{
    if (fk_abi_version() != FK_ABI_VERSION) {
        fputs("fastkernel: the library and the header are of different ABI versions\n", stderr);
        return EXIT_FAILURE;
    }
    fk_library_info library = {.struct_size = sizeof library};
    check(fk_library_describe(&library));
    printf("FastKernel %s on %s\n", library.version, library.vector_path);

    fk_shop shop = {
        .struct_size = sizeof shop,
        .machine_count = MACHINES, .job_count = JOBS, .operation_count = OPERATIONS, .option_count = OPTIONS,
        .machine_names = machine_names, .job_names = job_names,
        .operation_job = operation_job, .operation_family = operation_family,
        .option_offsets = option_offsets, .option_machine = option_machine, .option_duration = option_duration,
        .setups = setups, .setup_count = sizeof setups / sizeof *setups,
    };
    fk_solve_options options;
    check(fk_solve_options_init(&options, sizeof options));
    options.time_limit_us = 20000;

    fk_instance *morning, *broken;
    fk_result *result;
    fk_operation plan[OPERATIONS];
    check(fk_instance_create(&shop, &morning));
    check(fk_solve(morning, &options, &result));
    take("The plan", morning, result, plan);

    const fk_downtime repair = {PRESS_A, 20, 80};
    shop.downtime = &repair;
    shop.downtime_count = 1;
    check(fk_instance_create(&shop, &broken));
    check(fk_replan(broken, morning, plan, OPERATIONS, repair.start, &options, &result));
    take("Press A stops from 20 to 80", broken, result, plan);

    check(fk_instance_destroy(broken));
    check(fk_instance_destroy(morning));
    return EXIT_SUCCESS;
}
