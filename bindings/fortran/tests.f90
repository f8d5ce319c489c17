program tests
  use, intrinsic :: iso_c_binding
  use dealias
  implicit none
  real(c_double) :: signal(4, 3), kernel(2, 2) = reshape([1, 2, 3, 4], [2, 2]), output(3, 2), wide(6, 2), field(7, 3)
  real(c_float) :: narrow(3, 2)
  complex(c_double_complex) :: modes(4, 3, 2), square(4, 3), spectrum(3, 3)
  real(c_double), target :: factor = 3
  type(dealias_handle) :: plan, prepared, unmade
  procedure(dealias_multiplier), bind(c) :: scaled_product
  integer :: i, j, stat

  call random_number(signal)
  call dealias_plan(plan, dealias_double, shape(signal), shape(kernel), dealias_options(mode=dealias_valid))
  call check(all(dealias_output_shape(plan) == [3, 2]), "the output's shape")
  call dealias_correlate(plan, signal, kernel, output)
  call check(all([((abs(output(i, j) - sum(signal(i:i + 1, j:j + 1) * kernel)) < 1d-14, i = 1, 3), j = 1, 2)]), "a correlation")
  call dealias_prepare(plan, kernel(2:1:-1, 2:1:-1), prepared)
  call dealias_convolve(prepared, signal, output=wide(::2, :))
  call check(all(abs(wide(::2, :) - output) < 1d-14), "a prepared kernel, and sections")
  call dealias_convolve(plan, signal, kernel, narrow, stat)
  call check(stat == dealias_bad_argument .and. index(dealias_last_error(), "output has 24 bytes") > 0, "a wrong type")
  call dealias_convolve(unmade, signal, kernel, output, stat)
  call check(stat == dealias_bad_handle .and. dealias_last_error() == "The handle is null.", "a plan that was not made")
  call dealias_plan(plan, dealias_double, [4, 3], [2, 2], dealias_options(axes=[3]), stat)
  call check(stat == dealias_bad_argument, "an axis too many")

  call dealias_fourier_plan(plan, dealias_double, shape(signal), dealias_options(axes=[1]))
  call dealias_forward(plan, signal, spectrum)
  call check(all(abs(spectrum(1, :) - sum(signal, 1)) < 1d-14), "a transform")

  ! 3 (2 cos x)**2 = 6 + 6 cos 2x. The second axis holds the modes -1, 0 and 1.
  modes = 0
  modes(2, 2, :) = 1
  call dealias_hermitian_plan(plan, dealias_complex_double, shape(field), 2, 1, 2)
  call dealias_hermitian_convolve(plan, modes, square, scaled_product, c_loc(factor))
  call dealias_symmetrize(plan, square)
  call dealias_inverse(plan, square, field)
  call check(abs(square(3, 2) - 3) + abs(field(1, 2) - 12) < 1d-13, "a multiplier")
contains
  subroutine check(truth, what)
    logical, intent(in) :: truth
    character(*), intent(in) :: what
    if (.not. truth) error stop what
  end subroutine
end program

integer(c_int) function scaled_product(context, inputs, outputs, length) bind(c)
  use, intrinsic :: iso_c_binding
  implicit none
  type(c_ptr), value :: context
  type(c_ptr), intent(in) :: inputs(*), outputs(*)
  integer(c_int64_t), value :: length
  real(c_double), pointer :: factor, u(:), v(:), w(:)
  call c_f_pointer(context, factor)
  call c_f_pointer(inputs(1), u, [length])
  call c_f_pointer(inputs(2), v, [length])
  call c_f_pointer(outputs(1), w, [length])
  w = factor * u * v
  scaled_product = 0
end function
