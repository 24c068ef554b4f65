"""Running a class: handing out variants, and marking what comes back."""
