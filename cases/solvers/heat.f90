! Crank-Nicolson for u_t = alpha u_xx on [0, 1] with both ends at zero, from u = sin(pi x).
! The nodes x = s - stretch sin(2 pi s)/(2 pi), for evenly spaced s, crowd towards the ends.
! It reads heat.nml and writes heat.out, both in the current folder.
program heat
    implicit none
    integer, parameter :: dp = kind(1d0)
    real(dp), parameter :: pi = acos(-1.0_dp)
    integer :: cells, steps, n, j, unit
    real(dp) :: dt, alpha, stretch
    real(dp), allocatable :: x(:), u(:), west(:), east(:)
    namelist /run/ cells, steps, dt, alpha, stretch

    open (newunit=unit, file='heat.nml', status='old', action='read')
    read (unit, nml=run)
    close (unit)

    allocate (x(0:cells), u(0:cells), west(cells - 1), east(cells - 1))
    x(:) = [(real(j, dp)/cells - stretch*sin(2*pi*j/cells)/(2*pi), j=0, cells)]
    u(:) = sin(pi*x)
    do j = 1, cells - 1
        west(j) = alpha*dt/((x(j + 1) - x(j - 1))*(x(j) - x(j - 1)))
        east(j) = alpha*dt/((x(j + 1) - x(j - 1))*(x(j + 1) - x(j)))
    end do
    do n = 1, steps
        call advance()
    end do

    open (newunit=unit, file='heat.out', status='replace', action='write')
    write (unit, '(a, es23.15)') 't =', steps*dt
    write (unit, '(a6, 2a24)') 'node', 'position', 'temperature'
    write (unit, '(i6, 2d24.15)') (j, x(j), u(j), j=0, cells)
    close (unit)

contains

    ! One step, by the Thomas algorithm.
    subroutine advance()
        real(dp) :: diagonal(cells - 1), right(cells - 1)
        integer :: i

        diagonal = 1 + west + east
        right = west*u(0:cells - 2) + (2 - diagonal)*u(1:cells - 1) + east*u(2:cells)
        do i = 2, cells - 1
            right(i) = right(i) + west(i)/diagonal(i - 1)*right(i - 1)
            diagonal(i) = diagonal(i) - west(i)/diagonal(i - 1)*east(i - 1)
        end do
        do i = cells - 1, 1, -1
            u(i) = (right(i) + east(i)*u(i + 1))/diagonal(i)
        end do
    end subroutine advance
end program heat
