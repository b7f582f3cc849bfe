#include <boost/rational.hpp>

boost::rational<int> rational(int a, int b) { return {a, b}; }
