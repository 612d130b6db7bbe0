-- What the collective deferrals will add to pension expense in each future year, by source.
SELECT
    plan,
    year,
    scenario,
    program,
    (fiscal_year + elapsed)::INTEGER AS recognition_year,
    source,
    sum(amount / years * least(years - elapsed, 1)) AS recognized
FROM deferrals
JOIN (SELECT plan, year, scenario, coalesce(fiscal_year, year) AS latest FROM valuations)
    USING (plan, year, scenario)
CROSS JOIN unnest(range(latest - fiscal_year + 1, ceil(years)::INTEGER)) AS ahead (elapsed)
GROUP BY ALL
ORDER BY ALL
