/*
 * Tests the published library as a C caller sees it, so that the header, the front and the managed structs must agree on
 * every function and field. .ci/native.sh builds it and runs it from the repository's root.
 */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "fastkernel.h"

static atomic_int checks, failures;

static void expect(int holds, const char *what, int line)
{
    checks++;
    if (holds) return;
    failures++;
    fprintf(stderr, "abi_test.c:%d: %s (last error: %s)\n", line, what, fk_last_error());
}

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define OK(call) EXPECT((call) == FK_OK)
#define REFUSED(call, status, words) EXPECT((call) == (status) && strstr(fk_last_error(), words))

/*
 * Every field of fk_shop counts towards the optimum, 34. The press is ready at 1 and is set up for the pages by 3, but
 * the job comes at 4: pages [4, 14). The cover takes 50 on the spare, or on the press a setup of 3 and then [17, 22);
 * printing it first would cost a setup of 40. Binding needs both, and its 4 ticks do not fit before the break [25, 30).
 */
static fk_shop book(void)
{
    static const int32_t job[] = {0, 0, 0}, offsets[] = {0, 1, 3, 4}, machine[] = {0, 2, 0, 1}, duration[] = {10, 50, 5, 4};
    static const int32_t release[] = {4}, ready[] = {1, 0, 0}, family[] = {7, 8, FK_NO_FAMILY};
    static const char *const machines[] = {"press", "binder", "spare"}, *const jobs[] = {"caf\xC3\xA9"};
    static const char *const operations[] = {"pages", "cover", "bind"};
    static const fk_precedence arcs[] = {{0, 2}, {1, 2}};
    static const fk_setup setups[] = {{0, FK_NO_FAMILY, 7, 2}, {0, 7, 8, 3}, {0, 8, 7, 40}};
    static const fk_downtime downtime[] = {{1, 25, 30}};
    return (fk_shop){sizeof(fk_shop), 3, 1, 3, 4, 1, job, machine, duration, offsets, release, ready, family,
                     machines, jobs, operations, arcs, 2, setups, 3, downtime, 1};
}

enum { TA01_OPERATIONS = 225, TA01_OPTIMUM = 1231 };
static fk_instance *ta01;

static fk_solve_options counted(int64_t iterations)
{
    fk_solve_options options;
    OK(fk_solve_options_init(&options, sizeof options));
    options.iterations = iterations;
    options.threads = 1;
    return options;
}

static int32_t violations_of(const fk_instance *instance, const fk_operation *plan, size_t count)
{
    int32_t violations = -1;
    OK(fk_verify(instance, plan, count, &violations, NULL, 0, NULL));
    return violations;
}

/* Verifies and destroys a result, leaving its schedule in plan. */
static fk_summary finish(const fk_instance *instance, fk_result *result, fk_operation *plan, size_t count)
{
    fk_summary summary = {.struct_size = sizeof summary};
    OK(fk_result_summary(result, &summary));
    OK(fk_result_operations(result, plan, count));
    EXPECT(violations_of(instance, plan, count) == 0 && (size_t)summary.operation_count == count);
    OK(fk_result_destroy(result));
    return summary;
}

static fk_summary solve_ta01(const fk_solve_options *options)
{
    fk_result *result;
    fk_operation plan[TA01_OPERATIONS];
    OK(fk_solve(ta01, options, &result));
    return finish(ta01, result, plan, TA01_OPERATIONS);
}

static void every_algorithm_solves_on_the_vector_path(void)
{
    fk_library_info info = {.struct_size = sizeof info};
    OK(fk_library_describe(&info));
    printf("FastKernel %s, %s, %zu algorithms\n", info.version, info.vector_path, info.algorithm_count);
#if defined(__x86_64__)
    EXPECT(info.vector_bits == 256 && strcmp(info.vector_path, "AVX2") == 0);
#endif
    int policies = 0;
    for (size_t i = 0; i < info.algorithm_count; i++) {
        fk_solve_options options = counted(4);
        options.algorithm = info.algorithms[i];
        EXPECT(solve_ta01(&options).makespan >= TA01_OPTIMUM);
        policies += strcmp(options.algorithm, "l2d") == 0 || strcmp(options.algorithm, "residual") == 0;
    }
    EXPECT(policies == 2);
}

static void a_flat_shop_is_solved_replanned_and_verified(void)
{
    fk_shop shop = book();
    fk_instance *instance, *learning;
    fk_result *result;
    fk_operation plan[3];
    fk_solve_options options = counted(1000);
    char text[200], path[] = "/tmp/fastkernel-abi-XXXXXX";
    close(mkstemp(path));
    OK(fk_instance_create(&shop, &instance));
    OK(fk_solve(instance, &options, &result));
    OK(fk_result_save(result, path));
    EXPECT(finish(instance, result, plan, 3).makespan == 34);
    EXPECT(plan[0].start == 4 && plan[1].start == 17 && plan[1].machine == 0 && plan[1].position == 1 && plan[2].start == 30);

    /* At 31 all has started. Without its last entry the plan has yet to bind, which then takes [31, 35). */
    OK(fk_replan_file(instance, path, 31, NULL, &result));
    EXPECT(finish(instance, result, plan, 3).makespan == 34);
    OK(fk_replan(instance, instance, plan, 2, 31, &options, &result));
    OK(fk_result_notes(result, text, sizeof text, NULL));
    EXPECT(strstr(text, "1 added") && finish(instance, result, plan, 3).lower_bound == 35);
    remove(path);

    int32_t violations, job;
    size_t length;
    plan[2] = (fk_operation){2, 1, 24, 28, 0};
    OK(fk_verify(instance, plan, 3, &violations, text, sizeof text, &length));
    EXPECT(violations == 1 && length == strlen(text) && strstr(text, "'bind'") && strstr(text, "'binder'"));
    OK(fk_instance_job_of(instance, 2, &job));
    OK(fk_instance_name(instance, FK_NAME_JOB, job, text, 5, &length));
    EXPECT(length == 5 && strcmp(text, "caf") == 0);

    /* The cover is then the press's second operation, but binding still waits for the break. */
    OK(fk_instance_with_learning_effect(instance, 0.1, &learning));
    OK(fk_instance_destroy(instance));
    OK(fk_solve(learning, &options, &result));
    EXPECT(finish(learning, result, plan, 3).makespan == 3400);
    OK(fk_instance_destroy(learning));
}

static void remember(void *latest, int64_t elapsed_us, int32_t makespan, int32_t lower_bound)
{
    EXPECT(elapsed_us >= 0 && lower_bound > 0 && lower_bound <= TA01_OPTIMUM);
    atomic_store((atomic_int *)latest, makespan);
}

static void *solve_in_thread(void *options)
{
    EXPECT(solve_ta01(options).makespan >= TA01_OPTIMUM);
    EXPECT(fk_last_error()[0] == '\0');
    return NULL;
}

static void another_thread_cancels_a_search_that_would_not_end(void)
{
    atomic_int latest = 0;
    fk_solve_options options = counted(FK_NO_LIMIT - 1);
    options.algorithm = "randgreedy";
    options.threads = 2;
    options.on_improvement = remember;
    options.user_data = &latest;
    OK(fk_cancellation_create(&options.cancellation));
    pthread_t thread;
    pthread_create(&thread, NULL, solve_in_thread, &options);
    while (latest == 0 && failures == 0) sched_yield();
    OK(fk_cancel(options.cancellation));
    pthread_join(thread, NULL);

    /* It stays cancelled, so a search that is given it later ends at once too. */
    EXPECT(solve_ta01(&options).makespan == latest);
    OK(fk_cancellation_destroy(options.cancellation));
}

static void options_reach_the_search(void)
{
    fk_solve_options options = counted(500);
    fk_summary first = solve_ta01(&options);
    EXPECT(first.iterations == 500 && first.elapsed_us > 0 && first.makespan == solve_ta01(&options).makespan);
    options.target = 100000;
    EXPECT(solve_ta01(&options).iterations < 500);
    options = counted(FK_NO_LIMIT);
    options.time_limit_us = 0;
    EXPECT(solve_ta01(&options).makespan > TA01_OPTIMUM);

    fk_result *result;
    const char *const settings[] = {"level=1", "bias=nonsense"};
    options.algorithm = "gnrpa";
    options.settings = settings;
    options.setting_count = 2;
    REFUSED(fk_solve(ta01, &options, &result), FK_INVALID_INPUT, "nonsense");
    options = counted(1);
    options.algorithm = "l2d";
    options.weights = "instances/ta01.txt";
    REFUSED(fk_solve(ta01, &options, &result), FK_INVALID_INPUT, "ta01.txt");
}

static void a_reusable_solver_searches_in_slices(void)
{
    atomic_int latest = 0;
    fk_size size;
    fk_solver *solver;
    fk_operation plan[TA01_OPERATIONS];
    fk_summary summary = {.struct_size = sizeof summary};
    OK(fk_warm_up());
    OK(fk_instance_size(ta01, &size));
    EXPECT(size.jobs == 15 && size.machines == 15 && size.operations == TA01_OPERATIONS && size.options == TA01_OPERATIONS);
    OK(fk_solver_create(&size, remember, &latest, &solver));
    OK(fk_solver_start(solver, ta01, 7, 1300));
    while (latest > 1300 && fk_solver_search(solver, 1000, NULL, &summary) == FK_OK) continue;
    OK(fk_solver_operations(solver, plan, TA01_OPERATIONS));
    EXPECT(summary.makespan == latest && summary.iterations > 0 && violations_of(ta01, plan, TA01_OPERATIONS) == 0);

    OK(fk_solver_solve(solver, ta01, 1000, NULL, plan, TA01_OPERATIONS, &summary));
    EXPECT(summary.makespan == latest && summary.elapsed_us > 0 && violations_of(ta01, plan, TA01_OPERATIONS) == 0);
    OK(fk_solver_destroy(solver));
}

static void earliest_end_playouts_beat_uniform_ones(void)
{
    fk_playout_options options;
    fk_playout_summary eet = {.struct_size = sizeof eet}, uniform = eet;
    fk_operation best[TA01_OPERATIONS];
    OK(fk_playout_options_init(&options, sizeof options));
    options.count = 256;
    OK(fk_playouts(ta01, &options, &eet, best, TA01_OPERATIONS));
    options.policy = FK_POLICY_UNIFORM;
    OK(fk_playouts(ta01, &options, &uniform, NULL, 0));
    EXPECT(eet.count == 256 && eet.playouts_per_second > 0 && violations_of(ta01, best, TA01_OPERATIONS) == 0);
    EXPECT(TA01_OPTIMUM <= eet.best_makespan && eet.best_makespan < eet.mean_makespan);
    EXPECT(eet.mean_makespan < uniform.mean_makespan);
}

static void mistakes_are_statuses(void)
{
    fk_instance *instance = ta01;
    fk_result *result;
    fk_solve_options options = {0};
    REFUSED(fk_instance_load("no/such/file", &instance), FK_INVALID_INPUT, "no/such/file");
    EXPECT(instance == NULL);
    REFUSED(fk_instance_create(NULL, &instance), FK_INVALID_ARGUMENT, "shop is null");
    REFUSED(fk_solve(ta01, &options, &result), FK_INVALID_ARGUMENT, "struct_size");
    REFUSED(fk_result_destroy((fk_result *)ta01), FK_INVALID_ARGUMENT, "not a handle of that type");
    OK(fk_result_destroy(NULL));
}

static void an_old_processor_gets_a_status(void)
{
    fk_library_info info = {.struct_size = sizeof info};
    fk_instance *instance = (fk_instance *)&info;
    REFUSED(fk_library_describe(&info), FK_UNSUPPORTED_CPU, "AVX2");
    REFUSED(fk_instance_load("instances/ta01.txt", &instance), FK_UNSUPPORTED_CPU, "AVX2");
    EXPECT(instance == NULL);
    REFUSED(fk_warm_up(), FK_UNSUPPORTED_CPU, "AVX2");
}

int main(int argc, char **argv)
{
    alarm(300); /* A cancellation that is not heard must end the test, not hang it. */
    EXPECT(fk_abi_version() == FK_ABI_VERSION);
    if (argc == 2 && strcmp(argv[1], "--unsupported-cpu") == 0) {
        an_old_processor_gets_a_status();
    } else {
        OK(fk_instance_load("instances/ta01.txt", &ta01));
        mistakes_are_statuses();
        every_algorithm_solves_on_the_vector_path();
        a_flat_shop_is_solved_replanned_and_verified();
        another_thread_cancels_a_search_that_would_not_end();
        options_reach_the_search();
        a_reusable_solver_searches_in_slices();
        earliest_end_playouts_beat_uniform_ones();
        OK(fk_instance_destroy(ta01));
    }
    printf("%d of %d checks failed\n", failures, checks);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
