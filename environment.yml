# For Binder, and for conda: conda env create -f environment.yml
# Tests keep this in step with pyproject.toml. `make test-conda` solves it, and runs the paper in it.
name: phantomlib
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12  # Binder reads only "=", and would otherwise start from 3.10
  - pip
  - ipykernel>=6.17.1
  - ipython>=7.34.0
  - jinja2>=3.1.0
  - jupyter_client>=7.4.9
  - markdown-it-py>=3.0.0
  - mdit-py-plugins>=0.4.0
  - mpmath>=1.3.0
  - nbclient>=0.10.0
  - nbformat>=5.10.4
  - pygments>=2.18.0
  - sympy>=1.14.0
  - jupyterlab>=4.2
  - hypothesis>=6.100
  - nbval>=0.11
  - psutil>=6.0
  - pytest>=8.2
  - pytest-xdist>=3.6
  - pyyaml>=6.0
  - myst-nb>=1.2
  - sphinx-book-theme>=1.1
  - pip:
      - bokeh>=3.8.2,<4
      # FINUFFT's wheel brings its own OpenMP runtime, and conda's NumPy may load a second one
      # through its BLAS. So NumPy, and all that would pull it in, come from wheels as well.
      - finufft>=2.3.0
      - matplotlib>=3.9.0
      - numpy>=2.0.0
      - pillow>=10.0.0
      - scipy>=1.15.0
      - sgp4>=2.23
      - sphinx-mathjax-offline>=0.0.2
      - --prefer-binary
      - --editable .
