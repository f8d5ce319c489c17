! Convolves each column of a matrix with one kernel.
program example
  use dealias
  implicit none
  double precision :: signal(3, 2) = reshape([1, 2, 3, 4, 5, 6], [3, 2]), kernel(2, 1) = 1, output(4, 2)
  type(dealias_handle) :: plan

  call dealias_plan(plan, dealias_double, shape(signal), shape(kernel), dealias_options(axes=[1]))
  call dealias_convolve(plan, signal, kernel, output)
  call dealias_destroy(plan)
  print '(*(i0, :, 1x))', nint(output)
end program
