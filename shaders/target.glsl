// A last pass draws into the target, which may be turned or mirrored against the scratch that it reads.
// This says how in three numbers, where a matrix takes six: a software renderer loads each anew for every pixel.

uniform bool u_transposed; // Whether the scratch's rows are the target's columns.
uniform vec2 u_corner;     // Where the scratch's (0, 0) lies among the fragments.

// Along the scratch's axes. A pixel's place in the scratch is this point's distance from the corner on each.
vec2 alignedFragment() { return u_transposed ? gl_FragCoord.yx : gl_FragCoord.xy; }
