#include "base/decimal.h"

#include "base/text.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

// Rounds m 2^e 10^p, which is m 5^p 2^(e + p), to a whole number in exact arithmetic. A tie goes to
// the even one. False if that takes a division, or more than 128 bits.
static bool round_scaled(uint64_t significand, int exponent, int power, uint64_t *rounded) {
#if defined(__SIZEOF_INT128__)
  __extension__ typedef unsigned __int128 wide;
  static const uint64_t FIVES[] = {1,           5,           25,        125,        625,
                                   3125,        15625,       78125,     390625,     1953125,
                                   9765625,     48828125,    244140625, 1220703125, 6103515625,
                                   30517578125, 152587890625};
  int shift = -(exponent + power);
  if (power < 0 || power > 32 || shift < 1 || shift > 127) {
    return false;
  }
  wide product = (wide)significand * FIVES[power / 2] * FIVES[power - power / 2];
  wide half = (wide)1 << (shift - 1);
  wide rest = product & (2 * half - 1);
  *rounded = (uint64_t)(product >> shift);
  *rounded += rest > half || (rest == half && *rounded % 2 == 1);
  return true;
#else
  (void)significand, (void)exponent, (void)power, (void)rounded;
  return false;
#endif
}

// A number as d.ddd x 10^exponent.
struct figures {
  char digits[MOST_DIGITS];
  int count; // without trailing zeros
  int exponent;
};

// False for a number that is very large or small, or not finite.
static bool find_figures(uint64_t bits, int digits, struct figures *figures) {
  static const uint64_t TENS[MOST_DIGITS + 1] = {1,
                                                 10,
                                                 100,
                                                 1000,
                                                 10000,
                                                 100000,
                                                 1000000,
                                                 10000000,
                                                 100000000,
                                                 1000000000,
                                                 10000000000,
                                                 100000000000,
                                                 1000000000000,
                                                 10000000000000,
                                                 100000000000000,
                                                 1000000000000000,
                                                 10000000000000000,
                                                 100000000000000000};
  uint64_t significand = (bits & ((1ULL << 52) - 1)) | 1ULL << 52;
  int binary = (int)(bits >> 52 & 0x7ff) - 1023;
  // 78913 / 2^18 is log10(2), so this is the exponent or one less.
  int exponent = (binary * 78913 + (400 << 18)) / (1 << 18) - 400;
  uint64_t whole = 0;
  for (;; exponent++) {
    if (!round_scaled(significand, binary - 52, digits - 1 - exponent, &whole)) {
      return false;
    }
    if (whole < TENS[digits]) {
      break;
    }
  }
  figures->exponent = exponent;
  figures->count = digits;
  for (int place = digits - 1; place >= 0; place--, whole /= 10) {
    figures->digits[place] = (char)('0' + whole % 10);
  }
  while (figures->digits[figures->count - 1] == '0') {
    figures->count--;
  }
  return true;
}

// Writes the digits with a point after the first `whole` of them, if any follow it.
static char *put_digits(char *at, const struct figures *figures, int whole) {
  for (int place = 0; place < whole || place < figures->count; place++) {
    if (place == whole) {
      *at++ = '.';
    }
    *at++ = figures->digits[place];
  }
  return at;
}

// round_scaled has left the numbers that take a positive exponent to printf.
static char *put_figures(char *at, const struct figures *figures) {
  int exponent = figures->exponent;
  if (exponent >= 0) {
    return put_digits(at, figures, exponent + 1);
  }
  if (exponent >= -4) {
    memcpy(at, "0.000", sizeof "0.000");
    return put_digits(at + 1 - exponent, figures, figures->count);
  }
  at = put_digits(at, figures, 1);
  *at++ = 'e';
  *at++ = '-';
  *at++ = (char)('0' + -exponent / 10);
  *at++ = (char)('0' + -exponent % 10);
  return at;
}

int format_decimal(char text[DECIMAL_SIZE], double value, int digits) {
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  struct figures figures = {.digits = "0", .count = 1};
  if (bits << 1 != 0 && !find_figures(bits, digits, &figures)) {
    format_text(text, DECIMAL_SIZE, "%.*g", digits, value);
    return (int)strlen(text);
  }
  *text = '-';
  char *end = put_figures(text + (bits >> 63), &figures);
  *end = '\0';
  return (int)(end - text);
}

void print_cell(FILE *file, double value, int digits) {
  char text[1 + DECIMAL_SIZE] = ",";
  int length = 1 + format_decimal(text + 1, value, digits);
  for (int place = 0; place < length; place++) {
    (void)putc_unlocked(text[place], file);
  }
}
