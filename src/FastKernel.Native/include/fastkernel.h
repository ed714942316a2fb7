/*
 * FastKernel: job-shop scheduling through a C ABI. Link with -lfastkernel. C99 or C++.
 *
 * Conventions
 * - Functions return a status. After a failure, fk_last_error() gives the cause, and a handle that was to be made is NULL.
 * - A pointer may be NULL only where that is said. Arrays and strings are read during the call and never kept.
 * - Text is UTF-8. Jobs, machines and operations count from 0. Times in a shop are whole ticks of the caller's unit.
 * - A struct that begins with struct_size may grow at its end in later releases: set that field to its sizeof.
 * - Each handle is destroyed by its own function, which ignores NULL. A destroyed handle, or one of another type, is an
 *   error and not a crash. Destroying a handle never affects another that was made from it, or a call already running.
 * - Any number of threads may share an instance, a result or a cancellation. A solver serves one call at a time.
 * - The library never prints. It cannot be unloaded, and a forked child may use it only if the parent had not.
 */
#ifndef FASTKERNEL_H
#define FASTKERNEL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Status and library ---- */

/* Changes only with a release that would break a compiled caller. */
#define FK_ABI_VERSION 1

typedef int32_t fk_status;
enum {
    FK_OK = 0,
    FK_INVALID_ARGUMENT = 1, /* a null pointer, a bad handle, length or struct_size, or a call out of turn */
    FK_INVALID_INPUT = 2,    /* a bad instance, file or option, or an algorithm that cannot honour the instance */
    FK_OUT_OF_MEMORY = 3,
    FK_UNSUPPORTED_CPU = 4,  /* from every function, on a processor that lacks the library's vector path */
    FK_INTERNAL_ERROR = 5
};

/* The FK_ABI_VERSION that the library was built with. It works on every processor. */
uint32_t fk_abi_version(void);

/* The cause of this thread's latest failure, or "". Never NULL; valid until the thread's next failure or its end. */
const char *fk_last_error(void);

typedef struct fk_library_info {
    uint32_t struct_size;
    int32_t vector_bits;           /* the width of the vector path in use, or 0 for none */
    const char *vector_path;       /* "AVX2", "AVX-512", "SSE", "NEON" or "scalar" */
    const char *version;           /* of the release, such as "0.1.0" */
    const char *const *algorithms; /* the names that fk_solve_options.algorithm takes */
    size_t algorithm_count;
} fk_library_info;

/* Describes the library. Its strings last as long as the process. */
fk_status fk_library_describe(fk_library_info *info);

/* Starts the runtime and touches the code of a solve, so that the first real one is as quick as the later ones. */
fk_status fk_warm_up(void);

/* ---- Instances ---- */

typedef struct fk_instance fk_instance;

typedef struct fk_precedence {
    int32_t before, after; /* operations of one job */
} fk_precedence;

/* In fk_shop.operation_family, an operation that needs no setup; in fk_setup.from_family, the machine's start. */
#define FK_NO_FAMILY (-1)

/* A setup occupies the machine directly before its operation. A pair of families that is not listed costs nothing. */
typedef struct fk_setup {
    int32_t machine, from_family, to_family, duration;
} fk_setup;

/* No operation or setup of the machine overlaps [start, end). */
typedef struct fk_downtime {
    int32_t machine, start, end;
} fk_downtime;

/* A shop as flat arrays. Clear it, set struct_size and the required fields, and then whatever else the shop has. */
typedef struct fk_shop {
    uint32_t struct_size;
    int32_t machine_count, job_count, operation_count;
    int32_t option_count;               /* (operation, machine) pairs; in a fixed shop, operation_count */
    int32_t explicit_precedences;       /* 0: each operation also follows the one before it in its job; 1: it does not */
    const int32_t *operation_job;       /* [operation_count] */
    const int32_t *option_machine;      /* [option_count] */
    const int32_t *option_duration;     /* [option_count] */
    /* All below is optional: NULL and 0 leave it out. */
    const int32_t *option_offsets;      /* [operation_count + 1]: operation v has the options from [v] up to [v + 1] */
    const int32_t *job_release;         /* [job_count] */
    const int32_t *machine_ready;       /* [machine_count] */
    const int32_t *operation_family;    /* [operation_count]: any number from 0, or FK_NO_FAMILY */
    const char *const *machine_names;   /* [machine_count]; replanning matches by the three kinds of name */
    const char *const *job_names;       /* [job_count] */
    const char *const *operation_names; /* [operation_count], unique within a job; a NULL name is the default one */
    const fk_precedence *precedences;
    size_t precedence_count;
    const fk_setup *setups;
    size_t setup_count;
    const fk_downtime *downtime;
    size_t downtime_count;
} fk_shop;

fk_status fk_instance_create(const fk_shop *shop, fk_instance **instance);

/* Reads a file in any format that FastKernel knows, detected from its content. */
fk_status fk_instance_load(const char *path, fk_instance **instance);

/* A new instance where a machine's r-th operation takes floor(100 p / r^rate + 1/2). All its times are in hundredths. */
fk_status fk_instance_with_learning_effect(const fk_instance *instance, double rate, fk_instance **learning);

typedef struct fk_size {
    int32_t jobs, machines, operations, options;
} fk_size;

fk_status fk_instance_size(const fk_instance *instance, fk_size *size);

fk_status fk_instance_job_of(const fk_instance *instance, int32_t operation, int32_t *job);

enum { FK_NAME_JOB = 0, FK_NAME_MACHINE = 1, FK_NAME_OPERATION = 2 };

/*
 * The name of a job, machine or operation. As with all text that is copied out: as many whole characters as fit are
 * written, with a final NUL; text may be NULL if capacity is 0; and *length, unless length is NULL, gets the bytes of the
 * whole text without the NUL, so the text was cut if *length >= capacity.
 */
fk_status fk_instance_name(const fk_instance *instance, int32_t kind, int32_t index, char *text, size_t capacity, size_t *length);

fk_status fk_instance_destroy(fk_instance *instance);

/* ---- Cancellation ---- */

typedef struct fk_cancellation fk_cancellation;

fk_status fk_cancellation_create(fk_cancellation **cancellation);

/*
 * Ends every search that was or will be given this cancellation; each still returns FK_OK and its best schedule.
 * Call it from any thread, but not from a signal handler.
 */
fk_status fk_cancel(fk_cancellation *cancellation);

fk_status fk_cancellation_destroy(fk_cancellation *cancellation);

/* ---- Solving ---- */

typedef struct fk_result fk_result;

#define FK_NO_LIMIT INT64_MAX

/* Called at each better makespan, on a searching thread, one call at a time. It must return: no longjmp, no throw. */
typedef void (*fk_improvement_callback)(void *user_data, int64_t elapsed_us, int32_t makespan, int32_t lower_bound);

/* The search ends at the first limit it reaches. With none, an algorithm that has no end of its own gets one second. */
typedef struct fk_solve_options {
    uint32_t struct_size;
    int32_t threads;                        /* the caller's included; default: one per processor */
    int64_t time_limit_us;                  /* default FK_NO_LIMIT; 0 still gives a feasible schedule */
    int64_t iterations;                     /* default FK_NO_LIMIT; with the seed and threads, it reproduces a run */
    int64_t seed;                           /* default 1 */
    int64_t target;                         /* a makespan that is good enough; default 0 */
    const char *algorithm;                  /* default NULL, which is "auto" */
    const char *const *settings;            /* each "key=value", as the command line's --set */
    size_t setting_count;
    const char *weights;                    /* a weights file for "l2d" or "residual"; default NULL, the built-in ones */
    fk_cancellation *cancellation;          /* or NULL */
    fk_improvement_callback on_improvement; /* or NULL */
    void *user_data;
} fk_solve_options;

/* Fills in the defaults: fk_solve_options_init(&options, sizeof options). */
fk_status fk_solve_options_init(fk_solve_options *options, size_t size);

/* options may be NULL, for the defaults; so too in the two functions that replan. */
fk_status fk_solve(const fk_instance *instance, const fk_solve_options *options, fk_result **result);

typedef struct fk_operation {
    int32_t operation, machine, start, end;
    int32_t position; /* on its machine; as input it only orders zero-duration operations at one instant, and may be 0 */
} fk_operation;

/*
 * Plans again from an old plan, whose numbers refer to old_instance (which may be instance itself). Operations that
 * started before now keep their machine and start, and nothing else starts before now. The plan is matched by name and
 * repaired where the shop has changed; fk_result_notes tells what could not be kept.
 */
fk_status fk_replan(const fk_instance *instance, const fk_instance *old_instance, const fk_operation *old_plan, size_t count,
                    int32_t now, const fk_solve_options *options, fk_result **result);

/* The same from a JSON or CSV schedule file. */
fk_status fk_replan_file(const fk_instance *instance, const char *path, int32_t now, const fk_solve_options *options,
                         fk_result **result);

typedef struct fk_summary {
    uint32_t struct_size;
    int32_t makespan;
    int32_t lower_bound; /* proven, so the schedule is optimal if the makespan equals it */
    int32_t operation_count;
    int64_t iterations;
    int64_t elapsed_us;
} fk_summary;

fk_status fk_result_summary(const fk_result *result, fk_summary *summary);

/* Writes operation i at index i. A capacity below the number of operations is an error. */
fk_status fk_result_operations(const fk_result *result, fk_operation *operations, size_t capacity);

/* What a user should know about the run, a line for each note. */
fk_status fk_result_notes(const fk_result *result, char *text, size_t capacity, size_t *length);

/* Writes the schedule atomically: as CSV if the path ends in .csv, else as JSON. */
fk_status fk_result_save(const fk_result *result, const char *path);

fk_status fk_result_destroy(fk_result *result);

/*
 * Checks any schedule against the instance. An infeasible one is still FK_OK: *violations is then above 0, and the text
 * has a line for each.
 */
fk_status fk_verify(const fk_instance *instance, const fk_operation *operations, size_t count, int32_t *violations,
                    char *text, size_t capacity, size_t *length);

/* ---- The reusable solver: "auto" on the calling thread, with no allocation, lock or new thread after its creation ---- */

typedef struct fk_solver fk_solver;

/*
 * Makes a solver for instances up to the capacity in every dimension. on_improvement may be NULL; it must not call
 * this solver.
 */
fk_status fk_solver_create(const fk_size *capacity, fk_improvement_callback on_improvement, void *user_data, fk_solver **solver);

/*
 * Searches an instance for one budget, its first schedule included. cancellation and summary may be NULL. A budget of under
 * 0.4 microseconds for each option leaves lower_bound at 0.
 */
fk_status fk_solver_solve(fk_solver *solver, const fk_instance *instance, int64_t budget_us, fk_cancellation *cancellation,
                          fk_operation *operations, size_t capacity, fk_summary *summary);

/* To search in slices instead: takes an instance and builds a first feasible schedule. The target may be 0. */
fk_status fk_solver_start(fk_solver *solver, const fk_instance *instance, int64_t seed, int32_t target);

/*
 * Goes on for one slice, or less once the makespan meets the lower bound or the target. cancellation and summary may be
 * NULL. The summary's elapsed_us is that of this call.
 */
fk_status fk_solver_search(fk_solver *solver, int64_t slice_us, fk_cancellation *cancellation, fk_summary *summary);

/* Writes the best schedule so far, with operation i at index i. */
fk_status fk_solver_operations(fk_solver *solver, fk_operation *operations, size_t capacity);

fk_status fk_solver_destroy(fk_solver *solver);

/* ---- Playouts ---- */

enum {
    FK_POLICY_UNIFORM = 0, /* every candidate (operation, machine) is equally likely */
    FK_POLICY_EET = 1      /* the earlier a candidate ends, the likelier it is */
};

/* With neither limit, playouts run for one second. */
typedef struct fk_playout_options {
    uint32_t struct_size;
    int32_t threads;               /* default 1 */
    int64_t time_limit_us;         /* default FK_NO_LIMIT */
    int64_t count;                 /* default FK_NO_LIMIT */
    int64_t seed;                  /* default 1 */
    int64_t policy;                /* default FK_POLICY_EET */
    fk_cancellation *cancellation; /* or NULL */
} fk_playout_options;

fk_status fk_playout_options_init(fk_playout_options *options, size_t size);

typedef struct fk_playout_summary {
    uint32_t struct_size;
    int32_t best_makespan;
    int64_t count;
    double mean_makespan;
    double playouts_per_second;
} fk_playout_summary;

/* Builds random schedules. options may be NULL. best gets the shortest schedule; it may be NULL if capacity is 0. */
fk_status fk_playouts(const fk_instance *instance, const fk_playout_options *options, fk_playout_summary *summary,
                      fk_operation *best, size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
