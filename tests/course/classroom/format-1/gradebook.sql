BEGIN TRANSACTION;
CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL);
INSERT INTO "alembic_version" VALUES('e43177bfe90b');
CREATE TABLE assignment (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	duedate DATETIME, 
	course_id VARCHAR(128) NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name), 
	FOREIGN KEY(course_id) REFERENCES course (id)
);
INSERT INTO "assignment" VALUES('e2e0a19ee41a4fad9c06b7f84673f082','ch01',NULL,'demometria');
CREATE TABLE base_cell (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	notebook_id VARCHAR(32) NOT NULL, 
	type VARCHAR(50), 
	PRIMARY KEY (id), 
	UNIQUE (name, notebook_id, type), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "base_cell" VALUES('e403ec1440da48ff96746ab5f11f8f1d','births_by_age','07ad20896dc144c4ab14d6804e143a54','GradeCell');
INSERT INTO "base_cell" VALUES('8fe1acdec8034fa9bd41fc3b55d65ab7','births_by_year','07ad20896dc144c4ab14d6804e143a54','GradeCell');
INSERT INTO "base_cell" VALUES('c153bd23603848f29c16cd8d476e656f','deaths_both','07ad20896dc144c4ab14d6804e143a54','GradeCell');
INSERT INTO "base_cell" VALUES('d3a626d7b6414b73aa23ab0c90665d42','deaths_1990','07ad20896dc144c4ab14d6804e143a54','GradeCell');
INSERT INTO "base_cell" VALUES('d772ffadba654d339415150ec1d59e22','upper_triangle_cohort','07ad20896dc144c4ab14d6804e143a54','GradeCell');
INSERT INTO "base_cell" VALUES('e44a978c1d884d7ba3c236361ccc3e1f','exposure','07ad20896dc144c4ab14d6804e143a54','GradeCell');
INSERT INTO "base_cell" VALUES('122636b68a834966ac1e08915ab7a078','exposure_past_80','07ad20896dc144c4ab14d6804e143a54','GradeCell');
INSERT INTO "base_cell" VALUES('88d33a523284419d9869a0f7aba3e0bd','years_in_square','07ad20896dc144c4ab14d6804e143a54','GradeCell');
INSERT INTO "base_cell" VALUES('8c8b996c5afa4aca903e3330a6272acc','answer-births_by_age','07ad20896dc144c4ab14d6804e143a54','SolutionCell');
INSERT INTO "base_cell" VALUES('865fdfcc9fe344a098d5cb4c34db2aa1','answer-births_by_year','07ad20896dc144c4ab14d6804e143a54','SolutionCell');
INSERT INTO "base_cell" VALUES('012b3fda126e4d6a9cf77db77bd90a43','answer-deaths_both','07ad20896dc144c4ab14d6804e143a54','SolutionCell');
INSERT INTO "base_cell" VALUES('708cd7b0088e4f22aae21f4070c30dca','answer-deaths_1990','07ad20896dc144c4ab14d6804e143a54','SolutionCell');
INSERT INTO "base_cell" VALUES('d38a3e4a827a401d8493adc9442adb3b','answer-upper_triangle_cohort','07ad20896dc144c4ab14d6804e143a54','SolutionCell');
INSERT INTO "base_cell" VALUES('29431e8372b840eca59db30e5833ec51','answer-exposure','07ad20896dc144c4ab14d6804e143a54','SolutionCell');
INSERT INTO "base_cell" VALUES('4c548f2e934a410db991a8067872145d','answer-exposure_past_80','07ad20896dc144c4ab14d6804e143a54','SolutionCell');
INSERT INTO "base_cell" VALUES('7ec91a07744341078fc86b09a02b87d8','answer-years_in_square','07ad20896dc144c4ab14d6804e143a54','SolutionCell');
CREATE TABLE comment (
	id VARCHAR(32) NOT NULL, 
	notebook_id VARCHAR(32), 
	cell_id VARCHAR(32), 
	auto_comment TEXT, 
	manual_comment TEXT, 
	PRIMARY KEY (id), 
	UNIQUE (cell_id, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES submitted_notebook (id), 
	FOREIGN KEY(cell_id) REFERENCES base_cell (id)
);
INSERT INTO "comment" VALUES('36b82f52f534458bbf43798697bb7e6b','e41568f186d546ef95e4d1539ff55364','8c8b996c5afa4aca903e3330a6272acc',NULL,NULL);
INSERT INTO "comment" VALUES('f07d7e304ed849ddb5a637edc25bdaa6','e41568f186d546ef95e4d1539ff55364','865fdfcc9fe344a098d5cb4c34db2aa1',NULL,NULL);
INSERT INTO "comment" VALUES('4b1d434f8e534cfc83ef6caa8ed0891e','e41568f186d546ef95e4d1539ff55364','012b3fda126e4d6a9cf77db77bd90a43',NULL,NULL);
INSERT INTO "comment" VALUES('57fbe6f802324a16ad64dfbb5d068d18','e41568f186d546ef95e4d1539ff55364','708cd7b0088e4f22aae21f4070c30dca',NULL,NULL);
INSERT INTO "comment" VALUES('eee6ff0a117045c4ac102dec62f9d229','e41568f186d546ef95e4d1539ff55364','d38a3e4a827a401d8493adc9442adb3b',NULL,NULL);
INSERT INTO "comment" VALUES('8b83dfa9170f4e14870fbb6ba573ed2c','e41568f186d546ef95e4d1539ff55364','29431e8372b840eca59db30e5833ec51',NULL,NULL);
INSERT INTO "comment" VALUES('926602e1e07d4c7d96db4e0d39e43640','e41568f186d546ef95e4d1539ff55364','4c548f2e934a410db991a8067872145d',NULL,NULL);
INSERT INTO "comment" VALUES('c1aebf8bd9544f429c79370afa71492a','e41568f186d546ef95e4d1539ff55364','7ec91a07744341078fc86b09a02b87d8',NULL,NULL);
CREATE TABLE course (
	id VARCHAR(128) NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (id)
);
INSERT INTO "course" VALUES('demometria');
INSERT INTO "course" VALUES('default_course');
CREATE TABLE grade (
	id VARCHAR(32) NOT NULL, 
	notebook_id VARCHAR(32), 
	cell_id VARCHAR(32), 
	auto_score FLOAT, 
	manual_score FLOAT, 
	extra_credit FLOAT, 
	needs_manual_grade BOOLEAN NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (cell_id, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES submitted_notebook (id), 
	FOREIGN KEY(cell_id) REFERENCES base_cell (id)
);
INSERT INTO "grade" VALUES('0090729bff584d43a8a51f687ca3e041','e41568f186d546ef95e4d1539ff55364','e403ec1440da48ff96746ab5f11f8f1d',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('946a05b91adc404b9658d3416731f42e','e41568f186d546ef95e4d1539ff55364','8fe1acdec8034fa9bd41fc3b55d65ab7',3.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('685d84df608c4cddbebce14d79675e20','e41568f186d546ef95e4d1539ff55364','c153bd23603848f29c16cd8d476e656f',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('99a10194fe9b4936ab7752a36d3e9ad0','e41568f186d546ef95e4d1539ff55364','d3a626d7b6414b73aa23ab0c90665d42',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('d9893abfd84c4c25a83f6b7d326438ba','e41568f186d546ef95e4d1539ff55364','d772ffadba654d339415150ec1d59e22',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('c413f94316834737a2999d8f19f166f8','e41568f186d546ef95e4d1539ff55364','e44a978c1d884d7ba3c236361ccc3e1f',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('43cddee8037549849e83eed451602585','e41568f186d546ef95e4d1539ff55364','122636b68a834966ac1e08915ab7a078',1.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('81e0ee79b5394d7d9fa9dee0668c5906','e41568f186d546ef95e4d1539ff55364','88d33a523284419d9869a0f7aba3e0bd',0.0,0.5,NULL,0);
CREATE TABLE grade_cells (
	id VARCHAR(32) NOT NULL, 
	max_score FLOAT NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
INSERT INTO "grade_cells" VALUES('e403ec1440da48ff96746ab5f11f8f1d',2.0,'code');
INSERT INTO "grade_cells" VALUES('8fe1acdec8034fa9bd41fc3b55d65ab7',3.0,'code');
INSERT INTO "grade_cells" VALUES('c153bd23603848f29c16cd8d476e656f',1.0,'code');
INSERT INTO "grade_cells" VALUES('d3a626d7b6414b73aa23ab0c90665d42',1.0,'code');
INSERT INTO "grade_cells" VALUES('d772ffadba654d339415150ec1d59e22',1.0,'code');
INSERT INTO "grade_cells" VALUES('e44a978c1d884d7ba3c236361ccc3e1f',1.0,'code');
INSERT INTO "grade_cells" VALUES('122636b68a834966ac1e08915ab7a078',1.0,'code');
INSERT INTO "grade_cells" VALUES('88d33a523284419d9869a0f7aba3e0bd',2.0,'code');
CREATE TABLE notebook (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	assignment_id VARCHAR(32), 
	kernelspec VARCHAR(1024), 
	PRIMARY KEY (id), 
	UNIQUE (name, assignment_id), 
	FOREIGN KEY(assignment_id) REFERENCES assignment (id)
);
INSERT INTO "notebook" VALUES('07ad20896dc144c4ab14d6804e143a54','ch01','e2e0a19ee41a4fad9c06b7f84673f082','{"display_name": "Python 3", "language": "python", "name": "python3"}');
CREATE TABLE solution_cells (
	id VARCHAR(32) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
INSERT INTO "solution_cells" VALUES('8c8b996c5afa4aca903e3330a6272acc');
INSERT INTO "solution_cells" VALUES('865fdfcc9fe344a098d5cb4c34db2aa1');
INSERT INTO "solution_cells" VALUES('012b3fda126e4d6a9cf77db77bd90a43');
INSERT INTO "solution_cells" VALUES('708cd7b0088e4f22aae21f4070c30dca');
INSERT INTO "solution_cells" VALUES('d38a3e4a827a401d8493adc9442adb3b');
INSERT INTO "solution_cells" VALUES('29431e8372b840eca59db30e5833ec51');
INSERT INTO "solution_cells" VALUES('4c548f2e934a410db991a8067872145d');
INSERT INTO "solution_cells" VALUES('7ec91a07744341078fc86b09a02b87d8');
CREATE TABLE source_cell (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	locked BOOLEAN NOT NULL, 
	source TEXT, 
	checksum VARCHAR(128), 
	notebook_id VARCHAR(32), 
	PRIMARY KEY (id), 
	UNIQUE (name, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "source_cell" VALUES('7ce34ff279c543f89c1d191fd8083c2b','data-1','code',1,'grid = work.data("1")  # grid.women[year, age] and grid.births[year, age, "lower" or "upper"]','0371dd66084c34f2205a42c6d9a175f2','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('6ea1ab8abc514d8aa01aa55ed03d8293','figure-1','code',1,'diagram = LexisDiagram((2009, 2016), (20, 25))
diagram.survivors_at_age(grid.women)
diagram.events(grid.births)
show_figure(
    diagram.axes,
    "Women and their births, in thousands. Invented numbers, in place of Rossa''s figure 6.",
    alt=f"Women by year and exact age: {grid.women.to_dict()}. "
    f"Births by year, age and triangle: {grid.births.to_dict()}.",
)','6c3fba71d2e36de18a51f5ffc6b676f3','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('4504aa1fc84147fd8ee6efdff744c48e','ask-births_by_age','markdown',1,'**(a)** How many children did the women born in 1990 have at completed age 20, and how many at 21? Give the two numbers in that order.','187e6e074a0fe2e0165f4e52fa47e24a','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('217e0da58e534c05a68fae0e7296ef5c','answer-births_by_age','code',0,'# Store your answer in births_by_age.
# YOUR CODE HERE
raise NotImplementedError()','622f7d5f303b04cd36642bf2eb54aa0d','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('58b0733dc9134faab64a1420cb2405b1','births_by_age','code',1,'work.check("births_by_age", births_by_age)','ad4e90de879ce7e73c3d9a992b54706c','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('d3bc91ec0c7c447b8b789a240eaf1fe8','ask-births_by_year','markdown',1,'**(b)** How many births does the grid show for the two generations together in 2010, in 2011 and in 2012? Give three numbers.','2b65e9fddf3300fa0898fdd74a0c80c8','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('cbee9d90c7a94c5ea591b819cf2e67dd','answer-births_by_year','code',0,'# Store your answer in births_by_year.
# YOUR CODE HERE
raise NotImplementedError()','7c3976464bd5aba28045fbef3cc9b59b','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('45c0eefc8a7a471c99b7effbc7bde5b1','births_by_year','code',1,'work.check("births_by_year", births_by_year)','e2605711cc20d044cbc3789c38619a5e','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('6135c1aef8d04d088ec67882a5d5f932','ask-deaths_both','markdown',1,'**(c)** How many women of the two generations together died at completed age 23?','25b5593dc64653230757c96197ed8604','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('796a7af8ba744829a7eca0cc32522e9a','answer-deaths_both','code',0,'# Store your answer in deaths_both.
# YOUR CODE HERE
raise NotImplementedError()','dc0e322ac78b9bce946595dbe892bfb3','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('82058ef7ed9a434c928c7436a0294bdb','deaths_both','code',1,'work.check("deaths_both", deaths_both)','a3698b90e77ae674ad72f928ca68f1fa','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('d7072be3df49408fb86c92dfe44d9b5c','ask-deaths_1990','markdown',1,'**(d)** How many of those women were born in 1990?','68311331332d359fd395a20dc25deb99','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('30b77ed8a92a451daf15477f50e704ad','answer-deaths_1990','code',0,'# Store your answer in deaths_1990.
# YOUR CODE HERE
raise NotImplementedError()','4a383a6373efff4663bb4a4020b93138','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('464d953372e646d88a9a02eaac05151f','deaths_1990','code',1,'work.check("deaths_1990", deaths_1990)','2536bee5b5c4fdc6a458ffe578422fed','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('2eee4445205f45248d7aa14614652208','ask-upper_triangle_cohort','markdown',1,'**(e)** One more, of our own. When were the mothers in the upper triangle at age 22 in 2012 born?

- **A.** In 1988.
- **B.** In 1989.
- **C.** In 1990.
- **D.** Some in 1989 and some in 1990.','4d400f2c579e2995e13fa05808e7d0dd','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('1456c633ab404aadb073e7bd5e212014','answer-upper_triangle_cohort','code',0,'# Store your answer in upper_triangle_cohort.
# YOUR CODE HERE
raise NotImplementedError()','ab94e3c79930d1c06122b9de987664a0','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('ec72582c0d5e4bcb82f37a37042bcfd7','upper_triangle_cohort','code',1,'work.check("upper_triangle_cohort", upper_triangle_cohort)','733ac0b054d72c893d3f2cbfa3529c3e','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('f0dd17a1055a4ec580e3c3011801b99f','data-1A','code',1,'people = work.data("1A").people','fc47d65500f594e0423e097ebc2dba29','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('9e0d38d9f852465b8ebb8da85b79e4da','figure-1A','code',1,'show_table(people, "Four invented people. Dates are decimal years.", digits=1)','5a90ff4b7b0c7320e181d65ca3f33edc','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('45a7d8406972408a864de17283c07b60','ask-exposure','markdown',1,'**(a)** How many person-years of exposure does the study observe? Give one decimal.','5fb27295211854af13b7426d28a132ba','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('b317df968099495eb6140262faecb9c4','answer-exposure','code',0,'# Store your answer in exposure.
# YOUR CODE HERE
raise NotImplementedError()','a38f7ead7216a4b4d25113da768250e6','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('27b15fcc691f4d6ca243af16d38b337c','exposure','code',1,'work.check("exposure", exposure)','004d126b63a2c2b739d3bc12d8aa89f7','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('1c452687641e4bb6bc8d104fbb94f560','ask-exposure_past_80','markdown',1,'**(b)** How many of those person-years are lived at age 80 or over? Give one decimal.','7bf8438d8b8b5eb3d90e2d2cee7b2228','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('cb31776cbdc442e6861114e232962a4d','answer-exposure_past_80','code',0,'# Store your answer in exposure_past_80.
# YOUR CODE HERE
raise NotImplementedError()','6686ee7ab4abb575d51e30f61c7fd406','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('db10e6c70a6a4b3abc1e45c0736c97a8','exposure_past_80','code',1,'work.check("exposure_past_80", exposure_past_80)','189b556080b2d506baafa27e6f2a0675','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('3f92a6c8fdb543e285a546c76d4b2fc4','ask-years_in_square','markdown',1,'Write a function `years_in_square(birth, death, x, t)`. It takes one person''s dates of birth and death in decimal years, and returns the time they spend at completed age `x` during calendar year `t`. For example, `years_in_square(2010.25, 2011.5, 0, 2011)` is 0.25.','1bea93c5f57b17f38a93f49a9f5e1880','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('4e46280c55904b81a6fec0a43a9b8897','answer-years_in_square','code',0,'def years_in_square(birth, death, x, t):
    # YOUR CODE HERE
    raise NotImplementedError()','94c5a4d76d30ad286b0c45cee51c1639','07ad20896dc144c4ab14d6804e143a54');
INSERT INTO "source_cell" VALUES('e20da82af85d42ef81c9f0ca138a6b42','years_in_square','code',1,'work.check("years_in_square", years_in_square)','4e75ce4e26a205c182b938b9373f9068','07ad20896dc144c4ab14d6804e143a54');
CREATE TABLE student (
	id VARCHAR(128) NOT NULL, 
	first_name VARCHAR(128), 
	last_name VARCHAR(128), 
	email VARCHAR(128), 
	lms_user_id VARCHAR(128), 
	PRIMARY KEY (id)
);
INSERT INTO "student" VALUES('s001','','','',NULL);
CREATE TABLE submitted_assignment (
	id VARCHAR(32) NOT NULL, 
	assignment_id VARCHAR(32), 
	student_id VARCHAR(128), 
	timestamp DATETIME, 
	extension DATETIME, 
	PRIMARY KEY (id), 
	UNIQUE (assignment_id, student_id), 
	FOREIGN KEY(assignment_id) REFERENCES assignment (id), 
	FOREIGN KEY(student_id) REFERENCES student (id)
);
INSERT INTO "submitted_assignment" VALUES('d61bc6de02cb48eda20c214871a16ce8','e2e0a19ee41a4fad9c06b7f84673f082','s001',NULL,NULL);
CREATE TABLE submitted_notebook (
	id VARCHAR(32) NOT NULL, 
	assignment_id VARCHAR(32), 
	notebook_id VARCHAR(32), 
	flagged BOOLEAN, 
	late_submission_penalty FLOAT, 
	PRIMARY KEY (id), 
	UNIQUE (notebook_id, assignment_id), 
	FOREIGN KEY(assignment_id) REFERENCES submitted_assignment (id), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "submitted_notebook" VALUES('e41568f186d546ef95e4d1539ff55364','d61bc6de02cb48eda20c214871a16ce8','07ad20896dc144c4ab14d6804e143a54',0,NULL);
CREATE TABLE task_cells (
	id VARCHAR(32) NOT NULL, 
	max_score FLOAT NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
COMMIT;
