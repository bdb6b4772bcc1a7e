# A user's Meson project, with a program in each language that there is a compiler for.
project('consumer', 'c', 'cpp', default_options: ['cpp_std=c++17'])

spform = dependency('spform', version: '>=1.0')
executable('C', 'demo.c', dependencies: spform)
executable('CXX', 'demo.cpp', dependencies: spform)

spform_fortran = dependency('spform-fortran', required: false)
if spform_fortran.found() and add_languages('fortran', native: false)
  executable('Fortran', 'demo.f90', dependencies: spform_fortran)
endif
