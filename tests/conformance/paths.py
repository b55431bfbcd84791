from pathlib import Path

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples" / "adapters"
NUMPY_ADAPTER = EXAMPLES / "numpy_adapter.py"
