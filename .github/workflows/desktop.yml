name: Desktop

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  installer:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - run: npm run dist

      # The .deb brings the AppArmor profile that Chromium's sandbox needs.
      - name: Install and run on Linux
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb ./release/*.deb
          xvfb-run --auto-servernum /opt/Whenabouts/whenabouts --smoke-test

      - name: Mount and run on macOS
        if: runner.os == 'macOS'
        run: |
          hdiutil attach release/*.dmg -nobrowse -mountpoint "$RUNNER_TEMP/image"
          "$RUNNER_TEMP/image/Whenabouts.app/Contents/MacOS/Whenabouts" --smoke-test

      # PowerShell waits for a program with a window only when told to.
      - name: Install and run on Windows
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          Start-Process (Get-Item release/*.exe).FullName -ArgumentList '/S' -Wait
          $run = Start-Process "$env:ProgramFiles\Whenabouts\Whenabouts.exe" -ArgumentList '--smoke-test' -NoNewWindow -Wait -PassThru
          exit $run.ExitCode

      - uses: actions/upload-artifact@v4
        with:
          name: whenabouts-${{ runner.os }}
          path: |
            release/*.deb
            release/*.dmg
            release/*.exe
          if-no-files-found: error
