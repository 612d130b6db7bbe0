"""A year of a test's project, valued with nothing written."""

import entryage


class Valued(dict):
    """The first program's key results for the whole plan, by measure."""

    def __init__(self, project, year, what_if=None, scenario="baseline"):
        result = entryage.value_year(project.plan, year, scenario, what_if=what_if)
        self.tables, self.warnings = result.tables, result.warnings
        super().__init__(self.of("total", "all"))

    def of(self, split, segment):
        rows = self.tables["key_results"]
        program = "pension" if "pension" in rows["program"] else "health"
        rows = rows.filter(program=program, split=split, segment=segment)
        return dict(rows.select("measure", "value").iter_rows())

    def rows(self, table, **keys):
        rows = self.tables[table]
        return (rows.filter(**keys) if keys else rows).to_dicts()
