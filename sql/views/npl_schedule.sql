-- GASB 67's schedule of changes in the net pension liability and its ratios, for up to ten fiscal
-- years, one row a line. Deductions are negative. Lines that are not known are left out.
WITH years AS (
    SELECT
        *,
        service_cost + tpl_interest + tpl_plan_change + tpl_experience + tpl_assumption_change
            - benefits_and_refunds AS tpl_change,
        employer_contributions + nonemployer_contributions + member_contributions
            + net_investment_income - benefits_and_refunds - admin_expenses + other_changes
            AS position_change
    FROM gasb_history
    JOIN (SELECT plan, year, scenario, coalesce(fiscal_year, year) AS latest FROM valuations)
        USING (plan, year, scenario)
    WHERE fiscal_year > latest - 10 AND tpl IS NOT NULL
)

SELECT plan, year, scenario, program, fiscal_year, entry.*, is_supplied
FROM years, (
    VALUES
        (1, 'total_pension_liability', 'service_cost', service_cost),
        (2, 'total_pension_liability', 'interest', tpl_interest),
        (3, 'total_pension_liability', 'changes_of_benefit_terms', tpl_plan_change),
        (4, 'total_pension_liability', 'experience_differences', tpl_experience),
        (5, 'total_pension_liability', 'changes_of_assumptions', tpl_assumption_change),
        (6, 'total_pension_liability', 'benefits_and_refunds',
            CASE WHEN tpl_change IS NOT NULL THEN -benefits_and_refunds END),
        (7, 'total_pension_liability', 'net_change', tpl_change),
        (8, 'total_pension_liability', 'opening', tpl - tpl_change),
        (9, 'total_pension_liability', 'closing', tpl),
        (10, 'fiduciary_net_position', 'employer_contributions', employer_contributions),
        (11, 'fiduciary_net_position', 'nonemployer_contributions', nonemployer_contributions),
        (12, 'fiduciary_net_position', 'member_contributions', member_contributions),
        (13, 'fiduciary_net_position', 'net_investment_income', net_investment_income),
        (14, 'fiduciary_net_position', 'benefits_and_refunds', -benefits_and_refunds),
        (15, 'fiduciary_net_position', 'admin_expenses', -admin_expenses),
        (16, 'fiduciary_net_position', 'other_changes', other_changes),
        (17, 'fiduciary_net_position', 'net_change', position_change),
        (18, 'fiduciary_net_position', 'opening', fiduciary_net_position - position_change),
        (19, 'fiduciary_net_position', 'closing', fiduciary_net_position),
        (20, 'net_pension_liability', 'closing', tpl - fiduciary_net_position),
        (21, 'ratios', 'net_position_to_tpl_ratio', fiduciary_net_position / nullif(tpl, 0)),
        (22, 'ratios', 'covered_payroll', covered_payroll),
        (23, 'ratios', 'npl_to_payroll_ratio',
            (tpl - fiduciary_net_position) / nullif(covered_payroll, 0))
) AS entry (line, section, item, amount)
WHERE amount IS NOT NULL
ORDER BY plan, year, scenario, program, fiscal_year DESC, line
