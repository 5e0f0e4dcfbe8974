"""Faults to plant in kernel/: the file, the right text, the wrong text, and the tests that must notice."""

FAULTS = [
    ("kernel/recursion/polynomials.hpp", "if (top_bits & 0x80)", "if (false)", "polynomials/test_tables.py"),
    (
        "kernel/recursion/recursion.hpp",
        "if (power) found.push_back",
        "if (false) found.push_back",
        "polynomials/test_modules.py",
    ),
    ("kernel/recursion/polynomials.hpp", "bits >> 31 ? 8", "bits >> 32 ? 8", "kernel/test_sanitizers.py"),
    ("kernel/recursion/recursion.hpp", "other->size = 0;", "", "polynomials/test_modules.py"),
    ("kernel/recursion/r_polynomials.hpp", "if (higher) add(sum, *higher, 0, 1);", "", "polynomials/test_modules.py"),
    ("kernel/recursion/inverse.hpp", "module.group.weight(s), -1}", "1, -1}", "polynomials/test_modules.py"),
    (
        "kernel/groups/bruhat.hpp",
        "answers = equal | (signs >= 0);",
        "answers = gap >= 0;",
        "polynomials/test_modules.py",
    ),
    (
        "kernel/tables/frequencies.hpp",
        "count /= pairs_.order(right - cosets.descents(entry.x));",
        ";",
        "polynomials/test_tables.py",
    ),
    ("kernel/tables/frequencies.hpp", "flush(buffer.recent), ", "", "polynomials/test_tables.py"),
    ("kernel/tables/parts.hpp", "move(*word)", "image(*move.symmetry, *word)", "kernel/test_table_parts.py"),
    ("kernel/runtime/thread_pool.hpp", "count - ++from_back", "count - from_back++", "kernel/test_sanitizers.py"),
    ("kernel/groups/generators.hpp", ", result.trim();", ";", "kernel/test_sanitizers.py"),
]
