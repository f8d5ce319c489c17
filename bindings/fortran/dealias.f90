! Dealias for Fortran: the functions of dealias.h, on column-major arrays. Axes count from 1, and a real field's spectrum is halved
! on its first transformed axis. A call that fails stops the program with its message, unless it has a stat.
module dealias
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: dealias_handle, dealias_options, dealias_multiplier, dealias_last_error, dealias_output_shape, dealias_destroy
  public :: dealias_plan, dealias_prepare, dealias_convolve, dealias_correlate
  public :: dealias_hermitian_plan, dealias_hermitian_convolve, dealias_symmetrize
  public :: dealias_fourier_plan, dealias_forward, dealias_inverse

  integer, parameter, public :: dealias_ok = 0, dealias_bad_argument = 1, dealias_bad_handle = 2, dealias_out_of_memory = 3
  integer, parameter, public :: dealias_stopped = 4, dealias_failed = 5
  integer, parameter, public :: dealias_double = 0, dealias_float = 1, dealias_complex_double = 2, dealias_complex_float = 3
  integer, parameter, public :: dealias_full = 0, dealias_same = 1, dealias_valid = 2, dealias_truncated = 3, dealias_circular = 4
  integer, parameter, public :: dealias_zero = 0, dealias_edge = 1, dealias_symmetric = 2, dealias_mirror = 3, dealias_periodic = 4
  integer, parameter, public :: dealias_auto = 0, dealias_direct = 1
  integer, parameter, public :: dealias_scale_backward = 0, dealias_scale_forward = 1, dealias_scale_orthonormal = 2

  type :: dealias_options
    integer :: mode = 0, boundary = 0, method = 0, scaling = 0, max_threads = 0
    integer, allocatable :: axes(:)
    real(c_double) :: max_relative_error = 0
    integer(c_int64_t) :: max_workspace_bytes = 0
  end type

  ! It knows the bytes of the arrays, which C cannot check: the signal or the field, the kernel, and the output or the spectrum.
  type :: dealias_handle
    private
    type(c_ptr) :: object = c_null_ptr
    integer(c_int64_t) :: bytes(3) = 0, lengths(64) = 0
    integer :: rank = 0, inputs = 0, outputs = 0
  end type

  type, bind(c) :: c_options
    integer(c_int32_t) :: mode = 0, boundary = 0, method = 0, scaling = 0, max_threads = 0, shared = 0
    integer(c_int64_t) :: axes = 0
    real(c_double) :: max_relative_error = 0
    integer(c_int64_t) :: max_workspace_bytes = 0, reserved(8) = 0
  end type

  abstract interface
    ! c_f_pointer turns each input and output into an array of that many real(c_double).
    integer(c_int) function dealias_multiplier(context, inputs, outputs, length) bind(c)
      import
      type(c_ptr), value :: context
      type(c_ptr), intent(in) :: inputs(*), outputs(*)
      integer(c_int64_t), value :: length
    end function
  end interface

  abstract interface
    integer(c_int) function c_pair(plan, signal, signal_strides, kernel, kernel_strides, output, output_strides) bind(c)
      import
      type(c_ptr), value :: plan, signal, signal_strides, kernel, kernel_strides, output, output_strides
    end function
    integer(c_int) function c_three(plan, source, target) bind(c)
      import
      type(c_ptr), value :: plan, source, target
    end function
    integer(c_int) function c_two(plan, array) bind(c)
      import
      type(c_ptr), value :: plan, array
    end function
  end interface

  procedure(c_pair), bind(c, name="dealias_convolve") :: c_convolve
  procedure(c_pair), bind(c, name="dealias_correlate") :: c_correlate
  procedure(c_three), bind(c, name="dealias_prepare") :: c_prepare
  procedure(c_three), bind(c, name="dealias_forward") :: c_forward
  procedure(c_three), bind(c, name="dealias_inverse") :: c_inverse
  procedure(c_two), bind(c, name="dealias_symmetrize") :: c_symmetrize
  procedure(c_two), bind(c, name="dealias_output_shape") :: c_output_shape

  interface
    type(c_ptr) function c_last_error() bind(c, name="dealias_last_error")
      import
    end function
    integer(c_int) function c_destroy(handle) bind(c, name="dealias_destroy")
      import
      type(c_ptr), value :: handle
    end function
    integer(c_int) function c_plan(type, rank, signal_shape, kernel_shape, options, plan) bind(c, name="dealias_plan")
      import
      integer(c_int), value :: type, rank
      integer(c_int64_t), intent(in) :: signal_shape(*), kernel_shape(*)
      type(c_options), intent(in) :: options
      type(c_ptr), intent(out) :: plan
    end function
    integer(c_int) function c_hermitian_plan(type, rank, shape, inputs, outputs, degree, options, plan) &
        bind(c, name="dealias_hermitian_plan")
      import
      integer(c_int), value :: type, rank, inputs, outputs, degree
      integer(c_int64_t), intent(in) :: shape(*)
      type(c_options), intent(in) :: options
      type(c_ptr), intent(out) :: plan
    end function
    integer(c_int) function c_hermitian_convolve(plan, inputs, outputs, multiplier, context) &
        bind(c, name="dealias_hermitian_convolve")
      import
      type(c_ptr), value :: plan, context
      type(c_ptr), intent(in) :: inputs(*), outputs(*)
      type(c_funptr), value :: multiplier
    end function
    integer(c_int) function c_fourier_plan(type, rank, shape, options, plan) bind(c, name="dealias_fourier_plan")
      import
      integer(c_int), value :: type, rank
      integer(c_int64_t), intent(in) :: shape(*)
      type(c_options), intent(in) :: options
      type(c_ptr), intent(out) :: plan
    end function
  end interface

  integer, parameter :: element_bytes(0:3) = [8, 4, 16, 8], spectrum_bytes(0:3) = [16, 8, 16, 8]

  ! What this module refused, if the last failure was not the library's.
  character(200) :: refusal = ""
  !$omp threadprivate(refusal)

contains

  subroutine dealias_plan(plan, type, signal_shape, kernel_shape, options, stat)
    type(dealias_handle), intent(out) :: plan
    integer, intent(in) :: type, signal_shape(:), kernel_shape(:)
    type(dealias_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    integer :: n
    n = size(signal_shape)
    if (refused(size(kernel_shape) /= n, "The two shapes should have as many axes.", stat)) return
    if (failed(c_plan(type, n, reversed(signal_shape), reversed(kernel_shape), for_c(options, n), plan%object), stat)) return
    call measure(plan, signal_shape, element_bytes(type), element_bytes(type))
    plan%bytes(2) = product(reversed(kernel_shape)) * element_bytes(type)
  end subroutine

  subroutine dealias_prepare(plan, kernel, prepared, stat)
    type(dealias_handle), intent(in) :: plan
    type(*), contiguous, target, intent(in) :: kernel(..)
    type(dealias_handle), target, intent(out) :: prepared
    integer, intent(out), optional :: stat
    if (misfit(plan, 2, sizeof(kernel), "kernel", stat)) return
    prepared = plan
    if (failed(c_prepare(plan%object, c_loc(kernel), c_loc(prepared%object)), stat)) return
  end subroutine

  ! For a prepared kernel, leave the kernel out: call dealias_convolve(prepared, signal, output=output).
  subroutine dealias_convolve(plan, signal, kernel, output, stat)
    type(dealias_handle), intent(in) :: plan
    type(*), contiguous, target, intent(in) :: signal(..)
    type(*), contiguous, target, intent(in), optional :: kernel(..)
    type(*), contiguous, target, intent(inout) :: output(..)
    integer, intent(out), optional :: stat
    call run(c_convolve, plan, signal, kernel, output, stat)
  end subroutine

  subroutine dealias_correlate(plan, signal, kernel, output, stat)
    type(dealias_handle), intent(in) :: plan
    type(*), contiguous, target, intent(in) :: signal(..)
    type(*), contiguous, target, intent(in), optional :: kernel(..)
    type(*), contiguous, target, intent(inout) :: output(..)
    integer, intent(out), optional :: stat
    call run(c_correlate, plan, signal, kernel, output, stat)
  end subroutine

  subroutine dealias_hermitian_plan(plan, type, shape, input_count, output_count, degree, options, stat)
    type(dealias_handle), intent(out) :: plan
    integer, intent(in) :: type, shape(:), input_count, output_count, degree
    type(dealias_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    type(c_options) :: chosen
    chosen = for_c(options, size(shape))
    if (failed(c_hermitian_plan(type, size(shape), reversed(shape), input_count, output_count, degree, chosen, &
        plan%object), stat)) return
    call measure(plan, shape, element_bytes(type) / 2, element_bytes(type))
    plan%inputs = input_count
    plan%outputs = output_count
  end subroutine

  ! The inputs are the slices of one array along an extra last axis, and so are the outputs.
  subroutine dealias_hermitian_convolve(plan, inputs, outputs, multiplier, context, stat)
    type(dealias_handle), intent(in) :: plan
    type(*), contiguous, target, intent(in) :: inputs(..)
    type(*), contiguous, target, intent(inout) :: outputs(..)
    procedure(dealias_multiplier), optional :: multiplier
    type(c_ptr), intent(in), optional :: context
    integer, intent(out), optional :: stat
    type(c_funptr) :: callback
    type(c_ptr) :: state
    if (plan%inputs > 0) then
      if (refused(sizeof(inputs) /= plan%inputs * plan%bytes(3) .or. sizeof(outputs) /= plan%outputs * plan%bytes(3), &
          "The inputs or the outputs do not have the plan's size and type.", stat)) return
    end if
    callback = c_null_funptr
    if (present(multiplier)) callback = c_funloc(multiplier)
    state = c_null_ptr
    if (present(context)) state = context
    if (failed(c_hermitian_convolve(plan%object, slices(c_loc(inputs), plan%inputs), slices(c_loc(outputs), plan%outputs), &
        callback, state), stat)) return
  contains
    function slices(first, count)
      type(c_ptr), intent(in) :: first
      integer, intent(in) :: count
      type(c_ptr) :: slices(count)
      integer :: k
      slices = [(transfer(transfer(first, 0_c_intptr_t) + k * plan%bytes(3), first), k = 0, count - 1)]
    end function
  end subroutine

  subroutine dealias_symmetrize(plan, modes, stat)
    type(dealias_handle), intent(in) :: plan
    type(*), contiguous, target, intent(inout) :: modes(..)
    integer, intent(out), optional :: stat
    if (misfit(plan, 3, sizeof(modes), "array of modes", stat)) return
    if (failed(c_symmetrize(plan%object, c_loc(modes)), stat)) return
  end subroutine

  subroutine dealias_fourier_plan(plan, type, shape, options, stat)
    type(dealias_handle), intent(out) :: plan
    integer, intent(in) :: type, shape(:)
    type(dealias_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    if (failed(c_fourier_plan(type, size(shape), reversed(shape), for_c(options, size(shape)), plan%object), stat)) return
    call measure(plan, shape, element_bytes(type), spectrum_bytes(type))
  end subroutine

  subroutine dealias_forward(plan, field, spectrum, stat)
    type(dealias_handle), intent(in) :: plan
    type(*), contiguous, target, intent(in) :: field(..)
    type(*), contiguous, target, intent(inout) :: spectrum(..)
    integer, intent(out), optional :: stat
    if (misfit(plan, 1, sizeof(field), "field", stat)) return
    if (misfit(plan, 3, sizeof(spectrum), "spectrum", stat)) return
    if (failed(c_forward(plan%object, c_loc(field), c_loc(spectrum)), stat)) return
  end subroutine

  subroutine dealias_inverse(plan, spectrum, field, stat)
    type(dealias_handle), intent(in) :: plan
    type(*), contiguous, target, intent(in) :: spectrum(..)
    type(*), contiguous, target, intent(inout) :: field(..)
    integer, intent(out), optional :: stat
    if (misfit(plan, 1, sizeof(field), "field", stat)) return
    if (misfit(plan, 3, sizeof(spectrum), "spectrum", stat)) return
    if (failed(c_inverse(plan%object, c_loc(spectrum), c_loc(field)), stat)) return
  end subroutine

  subroutine dealias_destroy(plan, stat)
    type(dealias_handle), intent(in) :: plan
    integer, intent(out), optional :: stat
    if (failed(c_destroy(plan%object), stat)) return
  end subroutine

  pure function dealias_output_shape(plan) result(shape)
    type(dealias_handle), intent(in) :: plan
    integer, allocatable :: shape(:)
    shape = int(plan%lengths(plan%rank:1:-1))
  end function

  ! The library's messages name shapes and axes as C has them: backwards, and from 0.
  function dealias_last_error() result(message)
    character(:), allocatable :: message
    character(kind=c_char), pointer :: text(:)
    message = trim(refusal)
    if (len(message) > 0) return
    call c_f_pointer(c_last_error(), text, [huge(0)])
    do while (text(len(message) + 1) /= c_null_char)
      message = message // text(len(message) + 1)
    end do
  end function

  subroutine run(callee, plan, signal, kernel, output, stat)
    procedure(c_pair) :: callee
    type(dealias_handle), intent(in) :: plan
    type(*), target, intent(in) :: signal(..)
    type(*), target, intent(in), optional :: kernel(..)
    type(*), target, intent(inout) :: output(..)
    integer, intent(out), optional :: stat
    type(c_ptr) :: taps
    taps = c_null_ptr
    if (present(kernel)) then
      if (misfit(plan, 2, sizeof(kernel), "kernel", stat)) return
      taps = c_loc(kernel)
    end if
    if (misfit(plan, 1, sizeof(signal), "signal", stat)) return
    if (misfit(plan, 3, sizeof(output), "output", stat)) return
    if (failed(callee(plan%object, c_loc(signal), c_null_ptr, taps, c_null_ptr, c_loc(output), c_null_ptr), stat)) return
  end subroutine

  subroutine measure(plan, shape, input_bytes, output_bytes)
    type(dealias_handle), target, intent(inout) :: plan
    integer, intent(in) :: shape(:), input_bytes, output_bytes
    if (failed(c_output_shape(plan%object, c_loc(plan%lengths)))) return
    plan%rank = size(shape)
    plan%bytes = [product(reversed(shape)) * input_bytes, 0_c_int64_t, product(plan%lengths(:plan%rank)) * output_bytes]
  end subroutine

  pure function reversed(shape)
    integer, intent(in) :: shape(:)
    integer(c_int64_t) :: reversed(size(shape))
    reversed = shape(size(shape):1:-1)
  end function

  ! An axis that the arrays lack becomes one that C's lack too, so the library refuses it.
  type(c_options) function for_c(options, rank)
    type(dealias_options), intent(in), optional :: options
    integer, intent(in) :: rank
    integer :: k
    for_c = c_options()
    if (.not. present(options)) return
    for_c = c_options(options%mode, options%boundary, options%method, options%scaling, options%max_threads, &
        max_relative_error=options%max_relative_error, max_workspace_bytes=options%max_workspace_bytes)
    if (.not. allocated(options%axes)) return
    do k = 1, size(options%axes)
      for_c%axes = ibset(for_c%axes, merge(rank - options%axes(k), rank, options%axes(k) >= 1 .and. options%axes(k) <= rank))
    end do
  end function

  ! A plan that has no such array, or was never made, is left for the library to refuse.
  logical function misfit(plan, array, bytes, name, stat)
    type(dealias_handle), intent(in) :: plan
    integer, intent(in) :: array
    integer(c_size_t), intent(in) :: bytes
    character(*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(len(refusal)) :: message
    misfit = plan%bytes(array) > 0 .and. bytes /= plan%bytes(array)
    if (.not. misfit) return
    write (message, '(3a, i0, a, i0, a)') "The ", name, " has ", bytes, " bytes, but the plan's shape and type need ", &
        plan%bytes(array), "."
    misfit = refused(.true., message, stat)
  end function

  logical function refused(is_wrong, message, stat)
    logical, intent(in) :: is_wrong
    character(*), intent(in) :: message
    integer, intent(out), optional :: stat
    refused = is_wrong
    if (is_wrong) call report(dealias_bad_argument, message, stat)
  end function

  logical function failed(status, stat)
    integer(c_int), intent(in) :: status
    integer, intent(out), optional :: stat
    failed = status /= dealias_ok
    if (present(stat)) stat = status
    if (failed) call report(status, "", stat)
  end function

  subroutine report(status, message, stat)
    integer, intent(in) :: status
    character(*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(:), allocatable :: text
    refusal = message
    if (present(stat)) then
      stat = status
    else
      text = dealias_last_error()
      error stop text
    end if
  end subroutine
end module
