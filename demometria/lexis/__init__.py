"""Life lines, and the triangles, squares and parallelograms of the Lexis diagram."""
