static inline int element(const int *cells, int index) { return cells[index]; }
static inline int second(const int *cells) { return element(cells, 1); }
