about: pressure and velocity in a sound wave, whose speed is sqrt(K/rho)
equation:
  - p_t + K*v_x = 0
  - v_t + p_x/rho = 0
parameters: {K: 1, rho: 1}
derived: {nu: sqrt(K/rho)*dt/dx}

example:
  parameters: {K: 4, rho: 1}
  domain: {x: [0, 1], t: [0, 0.3]}
  boundary: periodic
  initial: {p: sin(2*pi*x), v: cos(2*pi*x)/4}
  exact: translation
  refine: {cells: [40, 80, 160, 320], dt: 0.8*dx/sqrt(K/rho)}
  expect: {order: 1}

schemes:
  lax:
    about: centred differences from the mean of the neighbours; O(dt, dx^2/dt); stable for nu <= 1
    aliases: [lax-friedrichs]
    1d:
      - p[n+1,j] = (p[n,j+1] + p[n,j-1])/2 - K*dt/(2*dx)*(v[n,j+1] - v[n,j-1])
      - v[n+1,j] = (v[n,j+1] + v[n,j-1])/2 - dt/(2*rho*dx)*(p[n,j+1] - p[n,j-1])

  lax-wendroff:
    about: the Taylor series in time, with centred differences; O(dt^2, dx^2); stable for nu <= 1
    1d:
      - p[n+1,j] = p[n,j] - K[n+1/2,j]*dt/(2*dx)*(v[n,j+1] - v[n,j-1])
        + K*dt^2/(2*dx^2)*((p[n,j+1] - p[n,j])/rho[n,j+1/2] - (p[n,j] - p[n,j-1])/rho[n,j-1/2])
      - v[n+1,j] = v[n,j] - dt/(2*rho[n+1/2,j]*dx)*(p[n,j+1] - p[n,j-1])
        + dt^2/(2*rho*dx^2)*(K[n,j+1/2]*(v[n,j+1] - v[n,j]) - K[n,j-1/2]*(v[n,j] - v[n,j-1]))
    example:
      expect: {order: 2}

  # Both waves have the same speed, so the matrix |A| of the upwind flux is that speed times the identity.
  upwind:
    about: each of the two waves from its own side; O(dt, dx); stable for nu <= 1
    aliases: [godunov]
    1d:
      - p[n+1,j] = p[n,j] - K*dt/(2*dx)*(v[n,j+1] - v[n,j-1]) + nu/2*(p[n,j+1] - 2*p[n,j] + p[n,j-1])
      - v[n+1,j] = v[n,j] - dt/(2*rho*dx)*(p[n,j+1] - p[n,j-1]) + nu/2*(v[n,j+1] - 2*v[n,j] + v[n,j-1])
