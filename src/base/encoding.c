#include "encoding.h"

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum {
    REPLACEMENT_CHARACTER = 0xFFFD,
    BYTE_ORDER_MARK = 0xFEFF,
    DOS_END_OF_FILE = 0x1A,
};

static bool fail_too_large(const char *path, Error *error)
{
    return FAIL_INPUT(error, "'%s' is larger than %d MB, the limit for text input; is it a grid?",
                      path, MAX_TEXT_BYTES >> 20);
}

bool encoding_load(const char *path, Pool *pool, Bytes *content, Error *error)
{
    /* Room for the largest text would cost a small file a huge page. */
    char head[16 << 10];
    FILE *file = fopen(path, "rb");
    size_t size = file ? fread(head, 1, sizeof head, file) : 0;
    const size_t room = size < sizeof head ? size : MAX_TEXT_BYTES + 1;
    char *bytes = file ? pool_array(pool, room + 1, 1) : NULL;
    if (bytes) {
        memcpy(bytes, head, size);
        size += fread(bytes + size, 1, room - size, file);
    }
    const int cause = errno;
    const bool read = file && !ferror(file);
    if (file)
        fclose(file);
    if (!read)
        return FAIL_INPUT(error, "cannot read '%s': %s; check the path", path, strerror(cause));
    *content = (Bytes){bytes, size};
    return bytes || FAIL_MEMORY(error);
}

typedef struct {
    const unsigned char *at, *end;
    int width; /* bytes to a code unit */
    bool big_endian;
} Decoder;

/* Text starts with a mark or with ASCII, so its first zero bytes give its width away. */
static Decoder detect(Bytes content)
{
    const unsigned char *bytes = content.bytes;
    Decoder decoder = {bytes, bytes + content.size, 1, false};
    if (content.size >= 4 && !bytes[0] && !bytes[1] && bytes[3]) {
        decoder.width = 4;
        decoder.big_endian = true;
    } else if (content.size >= 4 && bytes[0] && !bytes[2] && !bytes[3]) {
        decoder.width = 4;
    } else if (content.size >= 2 && (!bytes[0] || (bytes[0] == 0xFE && bytes[1] == 0xFF))) {
        decoder.width = 2;
        decoder.big_endian = true;
    } else if (content.size >= 2 && (!bytes[1] || (bytes[0] == 0xFF && bytes[1] == 0xFE))) {
        decoder.width = 2;
    }
    return decoder;
}

static bool has_more(const Decoder *decoder)
{
    return decoder->end - decoder->at >= decoder->width;
}

static uint32_t next_unit(Decoder *decoder)
{
    uint32_t unit = 0;
    for (int k = 0; k < decoder->width; k++)
        unit = unit << 8 | decoder->at[decoder->big_endian ? k : decoder->width - 1 - k];
    decoder->at += decoder->width;
    return unit;
}

static uint32_t from_windows_1252(uint32_t byte)
{
    static const uint16_t unlike_latin_1[] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte < 0xA0 ? unlike_latin_1[byte - 0x80] : byte;
}

static uint32_t next_of_utf8(Decoder *decoder)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const uint32_t lead = next_unit(decoder);
    if (lead < 0x80)
        return lead;
    const int following = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    bool valid = following > 0 && lead < 0xF5 && decoder->end - decoder->at >= following;
    uint32_t code = lead & (0x3FU >> following);
    for (int k = 0; valid && k < following; k++) {
        valid = (decoder->at[k] & 0xC0) == 0x80;
        code = code << 6 | (decoder->at[k] & 0x3FU);
    }
    if (!valid || code < least[following])
        return from_windows_1252(lead);
    decoder->at += following;
    return code;
}

static uint32_t next_character(Decoder *decoder)
{
    uint32_t code = decoder->width == 1 ? next_of_utf8(decoder) : next_unit(decoder);
    if (decoder->width == 2 && code >> 10 == 0xD800 >> 10 && has_more(decoder)) {
        Decoder ahead = *decoder;
        const uint32_t low = next_unit(&ahead);
        if (low >> 10 == 0xDC00 >> 10) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
            *decoder = ahead;
        }
    }
    const bool surrogate = code >= 0xD800 && code < 0xE000;
    return surrogate || code > 0x10FFFF ? REPLACEMENT_CHARACTER : code;
}

static char *put_utf8(char *out, uint32_t code)
{
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    const int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[following] | code >> 6 * following);
    for (int k = following - 1; k >= 0; k--)
        *out++ = (char)(0x80 | (code >> 6 * k & 0x3F));
    return out;
}

char *encoding_decode(const char *path, Bytes content, Pool *pool, Error *error)
{
    if (content.size > MAX_TEXT_BYTES) {
        fail_too_large(path, error);
        return NULL;
    }
    char *text = pool_array(pool, 3 * content.size + 1, 1);
    if (!text) {
        (void)FAIL_MEMORY(error);
        return NULL;
    }
    if (content.size == 0)
        return text;
    char *out = text;
    uint32_t previous = 0;
    int line = 1;
    for (Decoder decoder = detect(content); has_more(&decoder);) {
        const uint32_t code = next_character(&decoder);
        if (code == 0) {
            error_set(error, FAULT_INPUT,
                      "'%s' is not a text file: line %d holds a zero byte; save it as plain text",
                      path, line);
            return NULL;
        }
        const bool ends_crlf = code == '\n' && previous == '\r';
        if (!ends_crlf && code != BYTE_ORDER_MARK && code != DOS_END_OF_FILE)
            out = put_utf8(out, code == '\r' ? '\n' : code);
        line += !ends_crlf && (code == '\n' || code == '\r');
        previous = code;
    }
    return text;
}

bool encoding_is_code_page(Bytes content)
{
    if (content.size == 0)
        return false;
    for (Decoder decoder = detect(content); decoder.width == 1 && has_more(&decoder);) {
        const unsigned char *lead = decoder.at;
        if (next_of_utf8(&decoder) >= 0x80 && decoder.at == lead + 1)
            return true;
    }
    return false;
}

size_t encoding_match(const char *text, Likeness kind)
{
    static const char *const forms[][12] = {
        [LIKE_BLANK] = {" ", "\t", "\f", "\v", "\u00A0", "\u2002", "\u2003", "\u2009", "\u200B",
                        "\u202F", "\u3000"},
        [LIKE_MINUS] = {"-", "\u2212", "\u2010", "\u2011", "\u2012", "\u2013", "\u2014"},
        [LIKE_SINGLE_QUOTE] = {"'", "\u2018", "\u2019", "\u201A"},
        [LIKE_DOUBLE_QUOTE] = {"\"", "\u201C", "\u201D", "\u201E", "\u00AB", "\u00BB"},
    };
    for (const char *const *form = forms[kind]; *form; form++)
        if (**form == *text && strncmp(text, *form, strlen(*form)) == 0)
            return strlen(*form);
    return 0;
}

const char *after_blanks(const char *text)
{
    for (size_t blank = 0; (blank = encoding_match(text, LIKE_BLANK)) > 0;)
        text += blank;
    return text;
}
