/* Dealias: fast convolutions. Link with -ldealias.
 *
 * Arrays are row-major, and aligned as their scalars. A complex element is its real part and then its imaginary part.
 * Any thread may call any function, and many may use one handle at once.
 */
#ifndef DEALIAS_H
#define DEALIAS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum dealias_status {
    DEALIAS_OK,
    DEALIAS_BAD_ARGUMENT,
    DEALIAS_BAD_HANDLE, /* It is null, destroyed, of another kind, or from before a fork. */
    DEALIAS_OUT_OF_MEMORY,
    DEALIAS_STOPPED, /* The multiplier did not return 0. */
    DEALIAS_FAILED
} dealias_status;

typedef enum dealias_type { DEALIAS_DOUBLE, DEALIAS_FLOAT, DEALIAS_COMPLEX_DOUBLE, DEALIAS_COMPLEX_FLOAT } dealias_type;

/* For a signal of N and a kernel of K: all N + K - 1 values, the middle N, the |N - K| + 1 of full overlap, the first N, or N that wrap. */
enum { DEALIAS_FULL, DEALIAS_SAME, DEALIAS_VALID, DEALIAS_TRUNCATED, DEALIAS_CIRCULAR };

/* What the signal abcd holds before its start: 00, aa, ba, cb or cd. */
enum { DEALIAS_ZERO, DEALIAS_EDGE, DEALIAS_SYMMETRIC, DEALIAS_MIRROR, DEALIAS_PERIODIC };

/* The planner's choice, or the sum of products itself. */
enum { DEALIAS_AUTO, DEALIAS_DIRECT };

/* Which Fourier transform divides by the number of points: the inverse, the forward one, or both by its root. */
enum { DEALIAS_SCALE_BACKWARD, DEALIAS_SCALE_FORWARD, DEALIAS_SCALE_ORTHONORMAL };

/* Zero is the default of every member, and a null pointer stands for all the defaults. A plan refuses a member that it cannot honour. */
typedef struct dealias_options {
    int32_t mode;
    int32_t boundary;
    int32_t method;
    int32_t scaling;
    int32_t max_threads;
    int32_t shared;            /* If 1, a convolution plan keeps no memory, and borrows from a cache of 256 MiB in each call. */
    uint64_t axes;             /* Bit a is set if axis a is convolved or transformed, for 1 to 3 axes. The others are a batch. */
    double max_relative_error; /* The most error of each output, over the sum of its terms' magnitudes. */
    int64_t max_workspace_bytes;
    int64_t reserved[8];       /* Leave these 0. */
} dealias_options;

/* A plan or a prepared kernel. */
typedef struct dealias_object *dealias_handle;

/* Why this thread's last failed call failed, in UTF-8. It lasts until the thread's next failure. */
const char *dealias_last_error(void);

dealias_status dealias_destroy(dealias_handle handle);

/* Writes the length of each axis of a convolution's output, or of a Fourier plan's spectrum. */
dealias_status dealias_output_shape(dealias_handle handle, int64_t *shape);

/* Writes how a convolution is computed, and on which instructions, as text that ends in a zero. 1024 bytes are enough. */
dealias_status dealias_recipe(dealias_handle handle, char *text, size_t capacity);

/* Convolutions of a signal and a kernel. Strides count elements, and are not negative; null ones mean a dense array. The output may be
 * the very same memory as an input, but must not overlap one in part. */

dealias_status dealias_plan(
    dealias_type type, int rank, const int64_t *signal_shape, const int64_t *kernel_shape, const dealias_options *options, dealias_handle *plan);

/* Transforms a dense kernel once. Call with the result in place of the plan, and a null kernel. The plan must outlive those calls. */
dealias_status dealias_prepare(dealias_handle plan, const void *kernel, dealias_handle *prepared);

/* output[n] = sum of kernel[k] * signal[n - k] */
dealias_status dealias_convolve(
    dealias_handle plan, const void *signal, const int64_t *signal_strides, const void *kernel, const int64_t *kernel_strides,
    void *output, const int64_t *output_strides);

/* output[lag] = sum of signal[k + lag] * conj(kernel[k]) */
dealias_status dealias_correlate(
    dealias_handle plan, const void *signal, const int64_t *signal_strides, const void *kernel, const int64_t *kernel_strides,
    void *output, const int64_t *output_strides);

/* Dealiased products of real fields, given their Fourier modes. The type is complex. The last axis, of L modes, stores those from 0 to
 * L/2, and on the others index i holds mode i - L/2. The degree is the most fields that are multiplied together. */

dealias_status dealias_hermitian_plan(
    dealias_type type, int rank, const int64_t *shape, int input_count, int output_count, int degree, const dealias_options *options,
    dealias_handle *plan);

/* Fills outputs[j][0 .. length) from the values of the input fields at the same points, in double precision whatever the plan's.
 * Several threads may call it at once. It returns 0 to go on, and must not throw or jump out. */
typedef int (*dealias_multiplier)(void *context, const double *const *inputs, double *const *outputs, int64_t length);

/* A null multiplier makes the product of the inputs. */
dealias_status dealias_hermitian_convolve(
    dealias_handle plan, const void *const *inputs, void *const *outputs, dealias_multiplier multiplier, void *context);

/* Makes the modes exactly those of a real field. */
dealias_status dealias_symmetrize(dealias_handle plan, void *modes);

/* Fourier transforms of dense arrays, in NumPy's order and with its sign. A real field's spectrum is halved on the last transformed axis.
 * Given a Hermitian plan, these two go between a real field of its precision and its modes. */

dealias_status dealias_fourier_plan(dealias_type type, int rank, const int64_t *shape, const dealias_options *options, dealias_handle *plan);
dealias_status dealias_forward(dealias_handle plan, const void *field, void *spectrum);
dealias_status dealias_inverse(dealias_handle plan, const void *spectrum, void *field);

#ifdef __cplusplus
}
#endif

#endif
