# The HTML report. Building pef needs none of these tools.

TESTS += test-html
LINTS += lint-html

PAGE := src/io/html/page
JS_TOOLS := target/js/node_modules/.bin

.PHONY: need-chromium need-firefox test-html lint-html bench-html

need-chromium:
	@command -v chromium-browser >/dev/null || command -v google-chrome >/dev/null || make/need.sh chromium chromium

# Playwright drives it by WebDriver BiDi, of which Debian's Firefox knows too little. It uses Chromium's libraries.
PEF_FIREFOX ?= $(abspath target/firefox/bin/firefox)
need-firefox: need-chromium
	@command -v "$(PEF_FIREFOX)" >/dev/null || make/conda.sh target/firefox firefox=157

test-openroad: need-chromium
test-html: python-package need-firefox
	PEF_FIREFOX="$(PEF_FIREFOX)" $(VENV)/bin/pytest --quiet tests/html

$(JS_TOOLS)/tsc:
	make/need.sh npm npm
	npm install --silent --prefix target/js typescript@7.1.2 @biomejs/biome@2.6.11

lint-html: $(JS_TOOLS)/tsc
	$< --project $(PAGE)
	cd $(PAGE) && $(abspath $(JS_TOOLS))/biome check --error-on-warnings .

# REPORT is a page that pef has written.
bench-html: need-chromium
	$(if $(REPORT),,$(error give a page as REPORT=FILE))
	PYTHONPATH=tests/html $(PEF_PYTHON) benches/report.py "$(REPORT)"
