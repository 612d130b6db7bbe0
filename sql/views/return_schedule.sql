-- GASB's schedule of money-weighted returns, for those of the last ten fiscal years that have one.
SELECT plan, year, scenario, program, fiscal_year, money_weighted_return
FROM gasb_history
JOIN (SELECT plan, year, scenario, coalesce(fiscal_year, year) AS latest FROM valuations)
    USING (plan, year, scenario)
WHERE fiscal_year > latest - 10 AND money_weighted_return IS NOT NULL
ORDER BY ALL
