name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  ORT_DISABLE_TELEMETRY: "1"

jobs:
  test:
    name: ${{ matrix.os }}, Node ${{ matrix.node }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        node: [20, 24]
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm ci
      - run: npm run lint
      - run: npm run typecheck
      - name: Map the sample, as the README does
        run: npx mlm-infer buildings samples/chips --regularize -o buildings.geojson -o buildings.png

      # The other tests use signals, ulimit, /proc and /dev/full.
      - name: Run the quick tier
        if: runner.os != 'Linux'
        run: npm run test:quick

      - name: Install Redis, rclone, and a Python with GDAL to check results against
        if: runner.os == 'Linux'
        run: |
          "$CONDA/bin/conda" create -y -q -p "$RUNNER_TEMP/tools" --override-channels -c conda-forge \
            redis-server rclone python=3.12 gdal rasterio shapely pyproj opencv pyarrow onnxruntime
          echo "$RUNNER_TEMP/tools/bin" >> "$GITHUB_PATH"
          echo "MLM_INFER_PYTHON=$RUNNER_TEMP/tools/bin/python" >> "$GITHUB_ENV"
      - name: Run every test
        if: runner.os == 'Linux'
        run: npm test
