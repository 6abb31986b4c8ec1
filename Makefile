PYTHON ?= python3
VENV ?= .venv
# What `make test` installs. Tests that need another extra are skipped without it.
EXTRAS ?= test
BIN := $(VENV)/bin
DEMO := --db build/demo.duckdb

.PHONY: demo test lint model tables neighbours patterns reranker

$(BIN)/acquire: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable .
	touch $@

demo: $(BIN)/acquire
	mkdir -p build
	$(BIN)/acquire thesaurus --sample $(DEMO)
	$(BIN)/acquire similar city --top 3 $(DEMO)
	$(BIN)/acquire facts --relation birthdate $(DEMO)
	$(BIN)/acquire sql $(DEMO) "SELECT head, dependent FROM relations WHERE relation = 'dobj' AND head = 'eat'"

test: $(BIN)/acquire
	$(BIN)/pip install --quiet --editable ".[$(EXTRAS)]"
	OMP_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest -q --numprocesses 2 --dist worksteal

lint: $(BIN)/acquire
	$(BIN)/pip install --quiet --editable ".[lint]"
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The targets below rebuild what ships. docs/training.md says what their variables point to.
TREEBANKS = $(DATA)/treebanks
UD = $(TREEBANKS)/ewt/train.conllu.xz $(TREEBANKS)/gum/train.conllu.xz
PENN = $(TREEBANKS)/masc/train.mrg.xz $(TREEBANKS)/craft/train.mrg.xz
WORDNET ?= /usr/share/wordnet
TEACHER ?= FacebookAI/roberta-base
FACT_TEACHER ?= sentence-transformers/all-MiniLM-L12-v2

tables: $(BIN)/acquire
	$(BIN)/python -m parser.learning.tables.lemmas $(WORDNET)
	$(BIN)/python -m similarity.wordnet_table $(WORDNET)
	$(BIN)/python -m parser.learning.tables.sentence_splitter $(addprefix $(DATA)/corpus/wiki-,general-01.jsonl.xz people-00.jsonl.xz recent-00.jsonl.xz)
	$(BIN)/python -m parser.learning.tables.pauses $(DATA)
	$(BIN)/python -m parser.learning.tables.ud_labeller $(UD)
	$(BIN)/python -m parser.learning.retraining.rehearsal $(UD)
	$(BIN)/pip install --quiet rigour countryinfo cleanco
	$(BIN)/python -m acquisition.english.tabulating
	$(BIN)/python -m acquisition.reading.counting_given_names $(DATA)/corpus/wiki-*.jsonl.xz

build/names: | $(BIN)/acquire
	$(BIN)/python -m parser.learning.tables.name_files $(DATA) $@.partial
	mv $@.partial $@

build/lessons.jsonl: | $(BIN)/acquire
	mkdir -p build
	$(BIN)/python -m parser.learning.tables.lesson_text $(DATA) $@

model: $(BIN)/acquire build/names build/lessons.jsonl
	$(BIN)/acquire train $(UD) $(PENN) $$(printf -- '--names %s ' build/names/*.iob) \
		--vectors $(VECTORS) --teacher $(TEACHER) --epochs 4 \
		--corpus build/lessons.jsonl --corpus-words 3000000 \
		$(if $(WORKERS),--workers $(WORKERS)) --output build/model
	cp $(addprefix build/model/,model.json grammar.json tagger.onnx embeddings.npz weights.npz pruning.json.xz) parser/shipped_model/

neighbours: $(BIN)/acquire
	mkdir -p build
	$(BIN)/acquire thesaurus $(DATA)/corpus/wiki-*.jsonl.xz --db build/corpus.duckdb
	$(BIN)/python -m similarity.neighbours build/corpus.duckdb
	$(BIN)/python -m similarity.terms build/corpus.duckdb

patterns: $(BIN)/acquire
	$(BIN)/python -m acquisition.reading.coreference.training $(DATA)
	$(BIN)/python -m acquisition.identity.training $(DATA)
	rm -rf build/relations
	$(BIN)/python -m acquisition.facts.making.rebuild $(DATA) build/relations $(FACT_TEACHER)
	$(BIN)/python -m acquisition.facts.making.adapting $(DATA) build/relations
	$(BIN)/python -m acquisition.facts.making.trust $(DATA)

LESSONS = $(addprefix $(DATA)/corpus/wiki-,$(addsuffix .jsonl.xz,recent-02 recent-03 general-07 general-08 general-09))

reranker: $(BIN)/acquire
	$(BIN)/python -m coordination.pair_counts build/corpus.duckdb $(LESSONS)
	$(BIN)/python -m coordination.doubts build/doubts.txt $(LESSONS)
	$(BIN)/python -m parser.learning.training.second_opinion $(TEACHER) build/model build/doubts.txt build/coordination
	$(BIN)/python -m coordination.training build/coordination
