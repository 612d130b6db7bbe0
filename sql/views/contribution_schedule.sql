-- GASB's schedule of employer contributions, for up to ten fiscal years.
SELECT
    plan,
    year,
    scenario,
    program,
    fiscal_year,
    determined_contribution,
    actual_contribution,
    determined_contribution - actual_contribution AS deficiency,
    covered_payroll,
    actual_contribution / nullif(covered_payroll, 0) AS contribution_rate
FROM gasb_history
JOIN (SELECT plan, year, scenario, coalesce(fiscal_year, year) AS latest FROM valuations)
    USING (plan, year, scenario)
WHERE fiscal_year > latest - 10 AND actual_contribution IS NOT NULL
ORDER BY plan, year, scenario, program, fiscal_year
