/* libdealias.so itself. NativeAOT fixes an engine's instructions when it is built, so this loads the widest that the processor can run. */
#define _GNU_SOURCE
#include "dealias.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <unistd.h>

#define PAIR (dealias_handle h, const void *f, const int64_t *fs, const void *g, const int64_t *gs, void *y, const int64_t *ys), (h, f, fs, g, gs, y, ys)
#define APPLY(X, ...) X(__VA_ARGS__)
#define FUNCTIONS(X) \
    X(destroy, (dealias_handle h), (h)) \
    X(output_shape, (dealias_handle h, int64_t *s), (h, s)) \
    X(recipe, (dealias_handle h, char *t, size_t n), (h, t, n)) \
    X(plan, (dealias_type t, int r, const int64_t *f, const int64_t *g, const dealias_options *o, dealias_handle *h), (t, r, f, g, o, h)) \
    X(prepare, (dealias_handle h, const void *g, dealias_handle *p), (h, g, p)) \
    APPLY(X, convolve, PAIR) \
    APPLY(X, correlate, PAIR) \
    X(hermitian_plan, (dealias_type t, int r, const int64_t *s, int a, int b, int d, const dealias_options *o, dealias_handle *h), (t, r, s, a, b, d, o, h)) \
    X(hermitian_convolve, (dealias_handle h, const void *const *a, void *const *b, dealias_multiplier m, void *c), (h, a, b, m, c)) \
    X(symmetrize, (dealias_handle h, void *m), (h, m)) \
    X(fourier_plan, (dealias_type t, int r, const int64_t *s, const dealias_options *o, dealias_handle *h), (t, r, s, o, h)) \
    X(forward, (dealias_handle h, const void *f, void *s), (h, f, s)) \
    X(inverse, (dealias_handle h, const void *s, void *f), (h, s, f))

#define MEMBER(name, parameters, arguments) dealias_status(*name) parameters;
static struct {
    const char *(*last_error)(void);
    FUNCTIONS(MEMBER)
} engine;

static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool is_loaded;
static char folder[PATH_MAX];
static char path[PATH_MAX + 32];
static _Thread_local char failure[PATH_MAX + 512];

#ifdef __x86_64__
#include <cpuid.h>

static const char *const levels[] = {"x86-64-v2", "x86-64-v3", "x86-64-v4"};

static int has(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/* How many of the levels the processor has, with registers that the system saves. */
static int usable_levels(void) {
    unsigned a, b, d, signature = 0, basic = 0, extended = 0, structured = 0, saved = 0;
    __get_cpuid(1, &signature, &b, &basic, &d);
    __get_cpuid(0x80000001, &a, &b, &extended, &d);
    __get_cpuid_count(7, 0, &a, &structured, &b, &d);
    if (has(basic, bit_OSXSAVE)) __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if (!has(basic, bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT)) return 0;
    if (!has(basic, bit_AVX | bit_FMA | bit_F16C | bit_MOVBE) || !has(extended, bit_LZCNT)) return 1;
    if (!has(structured, bit_AVX2 | bit_BMI | bit_BMI2) || !has(saved, 0x06)) return 1;
    /* AVX-512 lowers the clock of Intel's family 6, models 0x55 and 0x66, so .NET does not prefer it there either. */
    if ((signature & 0xf0ff0) == 0x50650 || (signature & 0xf0ff0) == 0x60660) return 2;
    return has(structured, bit_AVX512F | bit_AVX512DQ | bit_AVX512CD | bit_AVX512BW | bit_AVX512VL) && has(saved, 0xe6) ? 3 : 2;
}
#else
static const char *const levels[] = {"arm64"};

static int usable_levels(void) { return 1; }
#endif

/* A forked child has its parent's engine without that one's threads, for which it would wait for ever. So it starts an engine of its own. */
static void forget_engine(void) {
    gate = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    is_loaded = 0;
}

/* The folder is found at once, since the program may leave the directory that a relative path starts from. */
__attribute__((constructor)) static void start(void) {
    Dl_info self;
    if (dladdr(&engine, &self) && realpath(self.dli_fname, folder)) *strrchr(folder, '/') = 0;
    pthread_atfork(NULL, NULL, forget_engine);
}

/* The system loads a file only once, so this copies it to one in memory. That stays open, so that a grandchild's gets another name. */
static void *open_copy(void) {
    char name[32];
    int source = open(path, O_RDONLY | O_CLOEXEC), copy = memfd_create("dealias", MFD_CLOEXEC);
    ssize_t sent;
    do sent = sendfile(copy, source, NULL, 1 << 30);
    while (sent > 0 || (sent < 0 && errno == EINTR));
    close(source);
    for (; sent == 0 && copy >= 0; copy = fcntl(copy, F_DUPFD_CLOEXEC, 0)) {
        snprintf(name, sizeof name, "/proc/self/fd/%d", copy);
        if (!dlopen(name, RTLD_NOW | RTLD_NOLOAD)) return dlopen(name, RTLD_NOW);
    }
    close(copy);
    return NULL;
}

static void *open_engine(void) {
    if (path[0]) {
        snprintf(failure, sizeof failure, "Dealias was in use before a fork, and could not start again in the child. "
                 "Start processes with exec, as multiprocessing's 'spawn' method does.");
        return open_copy();
    }
    snprintf(failure, sizeof failure, "%s has no libdealias-*.so that this processor can run.", folder);
    for (int level = usable_levels() - 1; level >= 0; level--) {
        snprintf(path, sizeof path, "%s/libdealias-%s.so", folder, levels[level]);
        if (access(path, F_OK) != 0) continue;
        void *library = dlopen(path, RTLD_NOW);
        if (library) return library;
        snprintf(failure, sizeof failure, "%s", dlerror());
    }
    path[0] = 0;
    return NULL;
}

#define BIND(name, parameters, arguments) is_whole &= (*(void **)&engine.name = dlsym(library, "dealias_engine_" #name)) != NULL;
static int load(void) {
    pthread_mutex_lock(&gate);
    void *library = is_loaded ? NULL : open_engine();
    if (library) {
        int is_whole = 1;
        BIND(last_error, , ) FUNCTIONS(BIND)
        snprintf(failure, sizeof failure, "%s is from another release of Dealias.", path);
        is_loaded = is_whole;
    }
    pthread_mutex_unlock(&gate);
    return is_loaded;
}

const char *dealias_last_error(void) { return is_loaded ? engine.last_error() : failure; }

#define FORWARD(name, parameters, arguments) \
    dealias_status dealias_##name parameters { return is_loaded || load() ? engine.name arguments : DEALIAS_FAILED; }
FUNCTIONS(FORWARD)
