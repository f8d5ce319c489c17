/* Checks what Python's tests cannot reach: Hermitian and Fourier plans, and bad calls. It prints a recipe, which names the engine's vectors. */
#include <complex.h>
#include <dealias.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHECK(truth) ((truth) ? (void)0 : (fprintf(stderr, "Line %d: %s; %s\n", __LINE__, #truth, dealias_last_error()), exit(1)))
#define OK(call) CHECK((call) == DEALIAS_OK)
#define REFUSED(call, status, cause) CHECK((call) == DEALIAS_##status && strstr(dealias_last_error(), cause))
#define SHAPE(...) ((const int64_t[]){__VA_ARGS__})
#define OPTIONS(...) (&(const dealias_options){__VA_ARGS__})

static int square_and_sum(void *status, const double *const *inputs, double *const *outputs, int64_t length) {
    for (int64_t point = 0; point < length; point++) {
        outputs[0][point] = inputs[0][point] * inputs[0][point];
        outputs[1][point] = inputs[0][point] + inputs[1][point];
    }
    return *(int *)status;
}

/* (2 cos x)^2 = 2 + 2 cos 2x, and 2 cos x * 2 cos 3x = 2 cos 2x + 2 cos 4x, whose last term 7 modes must drop and not alias. */
static void hermitian(void) {
    double complex u[4] = {0, 1}, v[4] = {0, 0, 0, 1}, a[4], b[4];
    double field[7];
    const void *inputs[] = {u, v};
    void *outputs[] = {a, b};
    dealias_handle plan;
    int status = 0;
    OK(dealias_hermitian_plan(DEALIAS_COMPLEX_DOUBLE, 1, SHAPE(7), 2, 2, 2, NULL, &plan));
    OK(dealias_hermitian_convolve(plan, inputs, outputs, square_and_sum, &status));
    CHECK(cabs(a[0] - 2) + cabs(a[1]) + cabs(a[2] - 1) + cabs(a[3]) + cabs(b[1] - 1) + cabs(b[3] - 1) < 1e-14);
    status = 5;
    REFUSED(dealias_hermitian_convolve(plan, inputs, outputs, square_and_sum, &status), STOPPED, "returned 5");
    REFUSED(dealias_hermitian_convolve(plan, inputs, NULL, square_and_sum, &status), BAD_ARGUMENT, "outputs is null");
    OK(dealias_inverse(plan, u, field));
    OK(dealias_forward(plan, field, a));
    CHECK(fabs(field[1] - 2 * cos(2 * acos(-1) / 7)) + cabs(a[1] - 1) < 1e-14);
    a[0] = 3 + I;
    OK(dealias_symmetrize(plan, a));
    CHECK(a[0] == 3);
    OK(dealias_destroy(plan));

    float complex p[4] = {0, 1}, q[4] = {0, 0, 0, 1};
    float values[7];
    OK(dealias_hermitian_plan(DEALIAS_COMPLEX_FLOAT, 1, SHAPE(7), 2, 1, 2, NULL, &plan));
    OK(dealias_hermitian_convolve(plan, (const void *[]){p, q}, (void *[]){p}, NULL, NULL));
    OK(dealias_inverse(plan, p, values));
    CHECK(cabs(p[2] - 1) + cabs(p[3]) + fabs(values[0] - 2) < 1e-5);
    REFUSED(dealias_hermitian_plan(DEALIAS_DOUBLE, 1, SHAPE(7), 2, 1, 2, NULL, &plan), BAD_ARGUMENT, "complex");
}

static void fourier(void) {
    double field[2][4] = {{1, 2, 3, 4}, {0, 1, 0, 0}};
    double complex spectrum[2][3];
    float complex pair[2] = {I, 1};
    int64_t shape[2];
    dealias_handle plan;
    OK(dealias_fourier_plan(DEALIAS_DOUBLE, 2, SHAPE(2, 4), OPTIONS(.axes = 2, .scaling = DEALIAS_SCALE_ORTHONORMAL), &plan));
    OK(dealias_output_shape(plan, shape));
    OK(dealias_forward(plan, field, spectrum));
    CHECK(shape[0] == 2 && shape[1] == 3 && cabs(spectrum[0][1] - (-1 + I)) + cabs(spectrum[1][1] + I / 2) < 1e-14);
    OK(dealias_inverse(plan, spectrum, field));
    CHECK(fabs(field[0][2] - 3) < 1e-14);
    REFUSED(dealias_convolve(plan, field, NULL, field, NULL, field, NULL), BAD_HANDLE, "is a Fourier plan");
    OK(dealias_fourier_plan(DEALIAS_COMPLEX_FLOAT, 1, SHAPE(2), NULL, &plan));
    OK(dealias_forward(plan, pair, pair));
    CHECK(pair[0] == 1 + I && pair[1] == I - 1);
    REFUSED(dealias_fourier_plan(DEALIAS_FLOAT, 1, SHAPE(2), OPTIONS(.mode = DEALIAS_SAME), &plan), BAD_ARGUMENT, "only the options");
}

static void *fail_apart(void *unused) {
    CHECK(!*dealias_last_error());
    REFUSED(dealias_destroy(NULL), BAD_HANDLE, "null");
    return unused;
}

static void refusals(void) {
    double a[16] = {0}, b[16] = {0};
    char text[4];
    dealias_handle plan, prepared;
    REFUSED(dealias_plan(DEALIAS_DOUBLE, 1, SHAPE(3), SHAPE(2), NULL, NULL), BAD_ARGUMENT, "null");
    REFUSED(dealias_plan(DEALIAS_DOUBLE, 1, NULL, SHAPE(2), NULL, &plan), BAD_ARGUMENT, "null");
    CHECK(plan == NULL);
    REFUSED(dealias_plan(9, 1, SHAPE(3), SHAPE(2), NULL, &plan), BAD_ARGUMENT, "type is 9");
    REFUSED(dealias_plan(DEALIAS_DOUBLE, -1, SHAPE(3), SHAPE(2), NULL, &plan), BAD_ARGUMENT, "rank");
    REFUSED(dealias_plan(DEALIAS_DOUBLE, 1, SHAPE(3), SHAPE(2), OPTIONS(.mode = 9), &plan), BAD_ARGUMENT, "Mode");
    REFUSED(dealias_plan(DEALIAS_DOUBLE, 1, SHAPE(3), SHAPE(2), OPTIONS(.axes = 2), &plan), BAD_ARGUMENT, "Axes");
    REFUSED(dealias_plan(DEALIAS_DOUBLE, 1, SHAPE(3), SHAPE(2), OPTIONS(.reserved[7] = 1), &plan), BAD_ARGUMENT, "reserved");
    OK(dealias_plan(DEALIAS_DOUBLE, 2, SHAPE(3, 3), SHAPE(1, 1), NULL, &plan));
    OK(dealias_prepare(plan, a, &prepared));
    REFUSED(dealias_convolve(plan, a, NULL, NULL, NULL, b, NULL), BAD_ARGUMENT, "kernel is null");
    REFUSED(dealias_convolve(prepared, a, NULL, a, NULL, b, NULL), BAD_ARGUMENT, "prepared");
    REFUSED(dealias_convolve(plan, (char *)a + 1, NULL, a, NULL, b, NULL), BAD_ARGUMENT, "aligned");
    REFUSED(dealias_convolve(plan, a, SHAPE(3, -1), a, NULL, b, NULL), BAD_ARGUMENT, "stride -1");
    REFUSED(dealias_convolve(plan, a, NULL, a, NULL, b, SHAPE(2, 1)), BAD_ARGUMENT, "place of its own");
    REFUSED(dealias_recipe(plan, text, sizeof text), BAD_ARGUMENT, "capacity");
    pthread_t other;
    CHECK(!pthread_create(&other, NULL, fail_apart, NULL) && !pthread_join(other, NULL) && strstr(dealias_last_error(), "capacity"));
    OK(dealias_destroy(plan));
    REFUSED(dealias_destroy(plan), BAD_HANDLE, "destroyed");
    REFUSED(dealias_correlate(plan, a, NULL, a, NULL, b, NULL), BAD_HANDLE, "destroyed");
    REFUSED(dealias_correlate(prepared, a, NULL, NULL, NULL, b, NULL), BAD_HANDLE, "disposed");
    REFUSED(dealias_correlate((dealias_handle)a, a, NULL, a, NULL, b, NULL), BAD_HANDLE, "is none");
}

static dealias_handle triangle(void) {
    static double ones[1024], sums[2047];
    dealias_handle plan;
    for (int index = 0; index < 1024; index++) ones[index] = 1;
    OK(dealias_plan(DEALIAS_DOUBLE, 1, SHAPE(1024), SHAPE(1024), NULL, &plan));
    OK(dealias_convolve(plan, ones, NULL, ones, NULL, sums, NULL));
    for (int index = 0; index < 2047; index++) CHECK(fabs(sums[index] - (1024 - abs(index - 1023))) < 1e-11);
    return plan;
}

int main(int count, char **arguments) {
    char recipe[1024];
    dealias_handle plan = triangle();
    hermitian();
    fourier();
    refusals();
    if (count > 1 && !strcmp(arguments[1], "fork")) {
        int status;
        if (fork() == 0) {
            triangle();
            REFUSED(dealias_destroy(plan), BAD_HANDLE, "fork");
            exit(0);
        }
        CHECK(wait(&status) > 0 && status == 0);
    }
    OK(dealias_recipe(plan, recipe, sizeof recipe));
    puts(recipe);
    return 0;
}
