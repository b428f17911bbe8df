"""All the real roots of a system of equations: by algebra for polynomials, and by Krawczyk's method in a box."""
