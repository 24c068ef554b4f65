"""nbgrader's settings: sources are in solutions/, and the student copies go to exercises/."""

import secrets

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "demometria"
c.CourseDirectory.source_directory = "solutions"
c.CourseDirectory.release_directory = "exercises"

# Otherwise a student who tags a test cell "skip-execution" gets its points.
c.Execute.skip_cells_with_tag = secrets.token_hex(16)
# Otherwise the points of a deleted test cell vanish without a word.
c.OverwriteCells.add_missing_cells = True
