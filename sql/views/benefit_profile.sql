-- People with a pension, in pay or not, in bands of `age`, `years_retired` and `monthly_benefit`.
-- The first and last bands are open.
WITH people AS (
    SELECT
        plan,
        year,
        CASE WHEN status = 'active' THEN 'after_drop' ELSE status END AS status,
        annual_benefit,
        date_part('year', age(valuation_date, birth_date)) AS age,
        date_part('year', age(valuation_date, retirement_date)) AS years_retired
    FROM census
    JOIN (FROM valuations WHERE scenario = 'baseline') USING (plan, year)
    WHERE annual_benefit IS NOT NULL
        AND status <> 'refund_due'
        AND (status <> 'active' OR drop_exit_date IS NOT NULL)
),

measured AS (
    SELECT *, 'age' AS dimension, age AS amount, 5 AS width, 35 AS lowest, 90 AS highest FROM people
    UNION ALL
    SELECT *, 'years_retired', years_retired, 5, 0, 30 FROM people
    WHERE years_retired IS NOT NULL AND status NOT IN ('deferred', 'drop', 'after_drop')
    UNION ALL
    SELECT *, 'monthly_benefit', annual_benefit / 12, 1000, 0, 10000 FROM people
),

banded AS (
    SELECT *, least(greatest(floor(amount / width) * width, lowest), highest)::INTEGER AS band
    FROM measured
)

SELECT
    plan,
    year,
    dimension,
    status,
    CASE WHEN band > lowest THEN band END AS band_from,
    CASE WHEN band < highest THEN band + width END AS band_below,
    count(*)::INTEGER AS members,
    sum(annual_benefit) AS annual_benefits
FROM banded
GROUP BY plan, year, dimension, status, band_from, band_below
ORDER BY plan, year, dimension, band_from NULLS FIRST, status
