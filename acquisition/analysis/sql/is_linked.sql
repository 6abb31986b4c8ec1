-- Whether all documents were read, and their entities linked, since they last changed.
SELECT linked.revision = state.revision FROM ccg_store.linked, ccg_store.state
