// A program that knows the plug-in, and nothing of the library.
extern "C" void printBounds();

int main() { printBounds(); }
