import subprocess

KERNEL = """
from clause import factor
from domemodel import compiling

compiling._ROOT = __import__("pathlib").Path(__file__).parent


@compiling.compiler("clause.py")
def doubled(x):
    return factor() * x
"""
CLAUSE = "from numba.extending import register_jitable\n\n@register_jitable\ndef factor():\n    return {}\n"
CALL = "from kernel import *; print(compiling.needs_compiling(doubled), doubled(1.0))"


def test_the_cache_is_kept_until_a_clause_in_another_file_changes(tmp_path, start_python):
    (tmp_path / "kernel.py").write_text(KERNEL)
    printed = []
    for factor in (2.0, 2.0, 3.25):
        (tmp_path / "clause.py").write_text(CLAUSE.format(factor))
        printed.append(start_python("-c", CALL, cwd=tmp_path, stdout=subprocess.PIPE).communicate()[0].strip())
    assert printed == ["True 2.0", "False 2.0", "True 3.25"]


def test_a_damaged_cache_is_compiled_again_and_mended(tmp_path, start_python):
    (tmp_path / "kernel.py").write_text(KERNEL)
    (tmp_path / "clause.py").write_text(CLAUSE.format(2.0))
    printed, cache = [], {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    for damaged in ("none", "*.nbi", "*.nbc"):
        for file in tmp_path.rglob(damaged):
            file.write_bytes(b"")
        printed.append(
            start_python("-c", CALL, cwd=tmp_path, env=cache, stdout=subprocess.PIPE).communicate()[0].split()
        )
    assert printed == [["True", "2.0"], ["True", "2.0"], ["False", "2.0"]]
    assert [file.stat().st_size > 0 for file in tmp_path.rglob("*.nb?")] == [True, True]
