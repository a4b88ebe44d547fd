/* Finding classes in files, archives and folders. */
#include "classfile/loader.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/assembler.h"
#include "tests/unit/classfile/zip_writer.h"

static Loaded loaded;
static unsigned release;

static ZipEntry entry_of(const char *name, Assembly *class) {
    ZipEntry entry = {.name = name};
    entry.bytes = assembled_bytes(class, &entry.size);
    return entry;
}

static ZipEntry class_at(const char *name, const char *class_name) {
    return entry_of(name, assemble_class(class_name, "java/lang/Object"));
}

static ZipEntry text_at(const char *name, const char *text) {
    return (ZipEntry){.name = name, .bytes = text, .size = strlen(text)};
}

static ZipEntry zip_at(const char *name, Text zip) {
    return (ZipEntry){.name = name, .bytes = zip.bytes, .size = zip.length, .is_stored = true};
}

static const char *saved(ZipEntry file) {
    return fixture_file(file.name, file.bytes, file.size);
}

/* Loads a path, and gives the names of its classes. */
static const char *load(const char *path) {
    loaded = (Loaded){.release = release};
    load_path(fixture.workers, fixture.names, path, &loaded);
    Text names = {.arena = fixture.arena};
    FOR_EACH (class, loaded.classes)
        text_printf(&names, "%s%s", names.length ? " " : "", (*class)->name);
    return text_string(&names);
}

static const char *load_jar(Text zip) {
    return load(saved(zip_at("a.jar", zip)));
}

static void assert_problem(uint32_t index, LoadProblemKind kind, const char *location, const char *words) {
    ck_assert_uint_gt(loaded.problems.count, index);
    const LoadProblem *problem = &loaded.problems.items[index];
    ck_assert_msg(strstr(problem->cause, words), "'%s' lacks '%s'", problem->cause, words);
    ck_assert_str_eq(problem->location, fixture_path(location));
    ck_assert_int_eq(problem->kind, kind);
}

static void assert_sole_problem(LoadProblemKind kind, const char *location, const char *words) {
    assert_problem(0, kind, location, words);
    ck_assert_uint_eq(loaded.problems.count, 1);
}

START_TEST(content_counts_for_more_than_a_name) {
    ck_assert_str_eq(load(saved(class_at("class.jar", "A"))), "A");
    ck_assert_str_eq(load(saved(zip_at("jar.class", ZIP(PLAIN_ZIP, class_at("B.class", "B"))))), "B");
    ck_assert_str_eq(load_jar(ZIP(PLAIN_ZIP, class_at("C.data", "C"), class_at("D.class/", "D"))), "C D");
    ck_assert_str_eq(loaded.classes.items[0]->location, fixture_path("a.jar!/C.data"));
}
END_TEST

static const ZipForm FORMS[] = {
    {0},
    {.comment = "a comment"},
    {.is_zip64 = true},
    {.prefix = "JM\1\1"},
    {.prefix = "#!/bin/sh\necho PK\3\4\n"},
    {.prefix = "#!/bin/sh\n", .offsets_count_prefix = true},
    {.prefix = "#!/bin/sh\n", .is_zip64 = true, .comment = "all at once"},
};

START_TEST(every_form_of_archive_gives_the_same_classes) {
    ZipEntry stored = class_at("p/A.class", "p/A");
    stored.is_stored = true;
    const Text zip = ZIP(FORMS[_i], class_at("p/B.class", "p/B"), text_at("p/", ""), stored,
                         text_at("notes.txt", "hello"));
    ck_assert_str_eq(load(saved(zip_at("archive", zip))), "p/A p/B");
    ck_assert_str_eq(load(fixture_path("")), "p/A p/B");
    ck_assert_uint_eq(loaded.problems.count, 0);
}
END_TEST

START_TEST(of_two_joined_zips_the_last_counts) {
    Text first = ZIP(PLAIN_ZIP, class_at("A.class", "A"));
    const Text last = ZIP(PLAIN_ZIP, class_at("B.class", "B"));
    text_add_bytes(&first, last.bytes, last.length);
    ck_assert_str_eq(load_jar(first), "B");
}
END_TEST

START_TEST(many_entries_come_in_the_order_of_their_names) {
    enum { COUNT = 200 };
    ZipEntry entries[COUNT];
    for (int i = 0; i < COUNT; i++) {
        const char *name = arena_printf(fixture.arena, "C%03d", i * 7 % COUNT);
        entries[i] = class_at(arena_printf(fixture.arena, "%s.class", name), name);
    }
    load_jar(zip_bytes(PLAIN_ZIP, entries, COUNT));
    ck_assert_uint_eq(loaded.classes.count, COUNT);
    for (int i = 0; i < COUNT; i++)
        ck_assert_str_eq(loaded.classes.items[i]->name, arena_printf(fixture.arena, "C%03d", i));
}
END_TEST

START_TEST(the_last_duplicate_wins) {
    ck_assert_str_eq(
        load_jar(ZIP(PLAIN_ZIP, class_at("A.class", "First"), text_at("LICENSE", "a"),
                     class_at("A.class", "Second"), class_at("A.class", "Last"), text_at("LICENSE", "b"))),
        "Last");
    assert_sole_problem(LOAD_WARNING, "a.jar!/A.class", "only the last");
}
END_TEST

START_TEST(a_stray_copy_comes_after_the_class_itself) {
    ck_assert_str_eq(
        load_jar(ZIP(PLAIN_ZIP, class_at("backup/p/A.class", "p/A"), class_at("p/A.class", "p/A"))),
        "p/A p/A");
    ck_assert_str_eq(loaded.classes.items[0]->location, fixture_path("a.jar!/p/A.class"));
}
END_TEST

static const struct {
    const char *manifest, *classes;
} MANIFESTS[] = {
    {"Manifest-Version: 1.0\r\nMulti-Release: true\r\n\r\n", "A11 B9"},
    {"multi-release: TRUE\n", "A11 B9"},
    {"Multi-Release: false\n", "Base"},
    {"X-Multi-Release: true\n", "Base"},
    {"Manifest-Version: 1.0\r\n\r\nName: x\r\nMulti-Release: true\r\n", "Base"},
    {"Multi-Release: true\n ly\n", "Base"},
    {"Multi-Rel\n ease: true\n", "Base"},
    {"Multi-Release: true\nMulti-Release: false\n", "Base"},
    {"", "Base"},
};

START_TEST(the_manifest_decides_whether_releases_count) {
    const Text zip = ZIP(PLAIN_ZIP, class_at("META-INF/versions/11/A.class", "A11"),
                         class_at("META-INF/versions/9/A.class", "A9"), class_at("A.class", "Base"),
                         class_at("META-INF/versions/9/B.class", "B9"),
                         class_at("META-INF/versions/012/A.class", "Padded"),
                         class_at("META-INF/versions/7/C.class", "TooOld"),
                         text_at("META-INF/MANIFEST.MF", MANIFESTS[_i].manifest));
    ck_assert_str_eq(load_jar(zip), MANIFESTS[_i].classes);
    ck_assert_uint_eq(loaded.problems.count, 0);
}
END_TEST

START_TEST(litter_and_modules_are_skipped) {
    Assembly *module = assemble_class("module-info", NULL);
    assemble_access(module, ACC_MODULE);
    assemble_version(module, 53);
    const ZipEntry mach_o = {.name = "lib.jnilib", .bytes = "\xca\xfe\xba\xbe\0\0\0\2", .size = 8};
    ck_assert_str_eq(load_jar(ZIP(PLAIN_ZIP, text_at("__MACOSX/._A.class", "junk"),
                                  entry_of("module-info.class", module), mach_o)),
                     "");
    ck_assert_uint_eq(loaded.problems.count, 0);
    ck_assert_str_eq(load(assembled_file(module)), "");
    ck_assert_uint_eq(loaded.problems.count, 0);
}
END_TEST

static const struct {
    unsigned release;
    const char *classes;
} RELEASES[] = {{8, "Base"}, {9, "A9 B8"}, {10, "A9 B8"}, {11, "A11 B8"}, {0, "A11 B8 C21"}};

START_TEST(a_release_hides_later_versions_in_nested_jars_too) {
    const Text zip =
        ZIP(PLAIN_ZIP, class_at("META-INF/versions/11/A.class", "A11"),
            class_at("META-INF/versions/9/A.class", "A9"), class_at("A.class", "Base"),
            class_at("META-INF/versions/8/B.class", "B8"), class_at("META-INF/versions/21/C.class", "C21"),
            text_at("META-INF/MANIFEST.MF", "Multi-Release: true\n"));
    release = RELEASES[_i].release;
    ck_assert_str_eq(load_jar(zip), RELEASES[_i].classes);
    ck_assert_str_eq(load_jar(ZIP(PLAIN_ZIP, zip_at("inner.jar", zip))), RELEASES[_i].classes);
    release = 0;
}
END_TEST

START_TEST(every_form_of_archive_may_be_nested_under_any_name) {
    ZipEntry inner = zip_at("lib/inner", ZIP(FORMS[_i], class_at("A.class", "A")));
    for (int is_stored = 0; is_stored <= 1; is_stored++) {
        inner.is_stored = is_stored;
        const Text zip = ZIP(PLAIN_ZIP, class_at("B.class", "B"), inner, text_at("run", "#!/bin/sh\n"));
        ck_assert_str_eq(load_jar(zip), "A B");
        ck_assert_str_eq(loaded.classes.items[0]->location, fixture_path("a.jar!/lib/inner!/A.class"));
        ck_assert_uint_eq(loaded.problems.count, 0);
    }
}
END_TEST

START_TEST(an_archive_in_a_jmod_is_named_as_not_checked) {
    const ZipEntry inner = zip_at("lib/tool.jar", ZIP(PLAIN_ZIP, class_at("B.class", "B")));
    ck_assert_str_eq(load_jar(ZIP((ZipForm){.prefix = "JM\1\1"}, class_at("classes/A.class", "A"), inner)),
                     "A");
    assert_sole_problem(LOAD_WARNING, "a.jar!/lib/tool.jar", "not checked");
}
END_TEST

START_TEST(a_bad_nested_archive_does_not_stop_the_others) {
    ZipEntry cut = zip_at("cut", ZIP(PLAIN_ZIP, class_at("A.class", "A")));
    const ZipEntry whole = zip_at("whole.jar", ZIP(PLAIN_ZIP, class_at("B.class", "B")));
    cut.size -= 30;
    ck_assert_str_eq(load_jar(ZIP(PLAIN_ZIP, cut, whole)), "B");
    assert_sole_problem(LOAD_UNREADABLE, "a.jar!/cut", "cut short");
}
END_TEST

/* In each pair, the first wins. */
static const char *const RIVALS[][2] = {
    {"WEB-INF/classes/A.class", "A.class"},
    {"WEB-INF/classes/A.class", "WEB-INF/lib/a.jar"},
    {"A.class", "BOOT-INF/classes/A.class"},
    {"BOOT-INF/classes/A.class", "BOOT-INF/lib/a.jar"},
    {"WEB-INF/lib/a.jar", "Backup/A.class"},
    {"WEB-INF/lib/z.jar", "WEB-INF/lib-provided/a.jar"},
    {"lib/z.jar", "beans.jar"},
    {"z.jar", "a.war"},
    {"classes.jar", "api.jar"},
};

static ZipEntry rival_at(const char *name) {
    return ends_with(name, ".class") ? class_at(name, "A")
                                     : zip_at(name, ZIP(PLAIN_ZIP, class_at("A.class", "A")));
}

static void assert_winner(const char *location) {
    ck_assert_uint_eq(loaded.classes.count, 2);
    ck_assert_msg(starts_with(loaded.classes.items[0]->location, fixture_path(location)), "%s lost",
                  location);
}

START_TEST(the_container_decides_between_twins) {
    load_jar(ZIP(PLAIN_ZIP, rival_at(RIVALS[_i][1]), rival_at(RIVALS[_i][0])));
    assert_winner(arena_printf(fixture.arena, "a.jar!/%s", RIVALS[_i][0]));
}
END_TEST

START_TEST(libraries_count_in_the_order_of_the_archive) {
    load_jar(ZIP(PLAIN_ZIP, rival_at("BOOT-INF/lib/z.jar"), rival_at("BOOT-INF/lib/a.jar")));
    assert_winner("a.jar!/BOOT-INF/lib/z.jar");
}
END_TEST

START_TEST(several_paths_give_one_order) {
    load_jar(ZIP(PLAIN_ZIP, class_at("B.class", "B"), class_at("D.class", "D")));
    const Text other = ZIP(PLAIN_ZIP, class_at("1.class", "E"), class_at("2.class", "B"),
                           class_at("3.class", "A"), class_at("4.class", "B$1"));
    load_path(fixture.workers, fixture.names, saved(zip_at("b.jar", other)), &loaded);
    const char *const locations[] = {"b.jar!/3.class", "b.jar!/4.class", "a.jar!/B.class",
                                     "b.jar!/2.class", "a.jar!/D.class", "b.jar!/1.class"};
    ck_assert_uint_eq(loaded.classes.count, COUNT_OF(locations));
    for (size_t i = 0; i < COUNT_OF(locations); i++)
        ck_assert_str_eq(loaded.classes.items[i]->location, fixture_path(locations[i]));
}
END_TEST

START_TEST(newer_classes_are_read_with_one_warning) {
    Assembly *class = assemble_class("A", "java/lang/Object");
    assemble_version(class, NEWEST_KNOWN_MAJOR + 1);
    ck_assert_str_eq(load_jar(ZIP(PLAIN_ZIP, entry_of("1.class", class), entry_of("2.class", class))), "A A");
    assert_sole_problem(LOAD_WARNING, "a.jar", "newest known");
}
END_TEST

static const struct {
    ZipEntry faults;
    const char *cause;
} BAD_ENTRIES[] = {
    {{.crc_error = 1}, "CRC"},
    {{.crc_error = 1, .is_stored = true}, "CRC"},
    {{.stated_size = 20}, "inflates past its limit, which is the stated size"},
    {{.stated_size = 2000}, "does not inflate to the stated size"},
    {{.stated_size = 20, .is_stored = true}, "sizes are impossible"},
    {{.stated_size = LARGEST_CLASS_FILE}, "sizes are impossible"},
    {{.stated_size = LARGEST_CLASS_FILE + 1}, "the limit of 64 MiB"},
    {{.method = 12}, "compression method 12"},
    {{.flags = 1}, "encrypted"},
};

START_TEST(a_bad_entry_does_not_stop_the_others) {
    const ZipEntry good = class_at("B.class", "B");
    ZipEntry bad = BAD_ENTRIES[_i].faults;
    bad.name = "A.class";
    bad.bytes = good.bytes;
    bad.size = good.size;
    ck_assert_str_eq(load_jar(ZIP(PLAIN_ZIP, bad, good)), "B");
    assert_sole_problem(LOAD_UNREADABLE, "a.jar!/A.class", BAD_ENTRIES[_i].cause);
}
END_TEST

START_TEST(an_archive_has_a_limit_on_all_its_classes) {
    ZipEntry entries[3];
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        entries[i] = text_at(arena_printf(fixture.arena, "C%zu.class", i), "x");
        entries[i].stated_size = LARGEST_CLASS_FILE;
    }
    load_jar(zip_bytes(PLAIN_ZIP, entries, COUNT_OF(entries)));
    assert_sole_problem(LOAD_UNREADABLE, "a.jar", "the limit of 128 MiB");
}
END_TEST

START_TEST(a_malformed_class_has_its_offset) {
    ZipEntry cut = class_at("A.class", "A");
    cut.size = 7;
    ck_assert_str_eq(load_jar(ZIP(PLAIN_ZIP, cut, class_at("B.class", "B"))), "B");
    assert_sole_problem(LOAD_MALFORMED, "a.jar!/A.class", "cut short");
    ck_assert_uint_eq(loaded.problems.items[0].offset, 6);
}
END_TEST

START_TEST(a_bad_file_has_a_clear_cause) {
    load(fixture_path("absent.jar"));
    assert_sole_problem(LOAD_UNREADABLE, "absent.jar", "no such file");
    load(saved(text_at("empty.jar", "")));
    assert_sole_problem(LOAD_UNREADABLE, "empty.jar", "empty");
    load(saved(text_at("Empty.class", "")));
    assert_sole_problem(LOAD_MALFORMED, "Empty.class", "empty");
    load(saved(text_at("page.jar", "<html><body>404 Not Found</body></html>")));
    assert_sole_problem(LOAD_UNREADABLE, "page.jar", "neither a class file nor an archive");
}
END_TEST

START_TEST(every_cut_download_is_refused) {
    Text zip = ZIP(PLAIN_ZIP, class_at("A.class", "A"));
    while (--zip.length >= 4) {
        ck_assert_str_eq(load_jar(zip), "");
        assert_sole_problem(LOAD_UNREADABLE, "a.jar", "cut short");
    }
}
END_TEST

START_TEST(a_stored_jar_does_not_pass_for_the_cut_one_around_it) {
    Text zip = ZIP(PLAIN_ZIP, zip_at("inner.jar", ZIP(PLAIN_ZIP, class_at("B.class", "B"))),
                   class_at("A.class", "A"));
    zip.length -= 30;
    ck_assert_str_eq(load_jar(zip), "");
    assert_sole_problem(LOAD_UNREADABLE, "a.jar", "cut short");
}
END_TEST

START_TEST(no_changed_byte_of_an_archive_loses_a_class_in_silence) {
    const Text zip = ZIP(((ZipForm){.is_zip64 = true}), class_at("A.class", "A"));
    for (size_t at = 0; at < zip.length; at++) {
        zip.bytes[at] = (char)~zip.bytes[at];
        const char *classes = load_jar(zip);
        ck_assert_msg(strcmp(classes, "A") == 0 || (!*classes && loaded.problems.count), "byte %zu", at);
        zip.bytes[at] = (char)~zip.bytes[at];
    }
}
END_TEST

static void make_folder(const char *name) {
    ck_assert_int_eq(mkdir(fixture_path(name), S_IRWXU), 0);
}

static void make_link(const char *name, const char *target) {
    ck_assert_int_eq(symlink(target, fixture_path(name)), 0);
}

START_TEST(a_folder_gives_its_classes_and_those_of_its_archives) {
    make_folder("p");
    make_folder("p/with space");
    saved(class_at("p/B.class", "p/B"));
    saved(class_at("p/A.class", "p/A"));
    saved(zip_at("p/with space/lib.jar", ZIP(PLAIN_ZIP, class_at("C.class", "C"))));
    saved(text_at("p/._A.class", "junk"));
    saved(text_at("README", "words"));
    saved(text_at("run", "#!/bin/sh\n"));
    ck_assert_str_eq(load(fixture_path("")), "C p/A p/B");
    ck_assert_str_eq(loaded.classes.items[1]->location, fixture_path("p/A.class"));
    ck_assert_uint_eq(loaded.problems.count, 0);
}
END_TEST

START_TEST(unpacked_libraries_count_in_the_order_of_their_index) {
    make_folder("BOOT-INF");
    make_folder("BOOT-INF/lib");
    saved(rival_at("BOOT-INF/lib/a.jar"));
    saved(rival_at("BOOT-INF/lib/z.jar"));
    load(fixture_path(""));
    assert_winner("BOOT-INF/lib/a.jar");
    saved(text_at("BOOT-INF/classpath.idx", "- \"BOOT-INF/lib/z.jar\"\r\n- \"BOOT-INF/lib/a.jar\"\r\n"));
    load(fixture_path(""));
    assert_winner("BOOT-INF/lib/z.jar");
}
END_TEST

START_TEST(a_wildcard_stands_for_the_jars_directly_in_a_folder) {
    make_folder("deeper.jar");
    saved(zip_at("a.jar", ZIP(PLAIN_ZIP, class_at("A.class", "A"))));
    saved(zip_at("b.JAR", ZIP(PLAIN_ZIP, class_at("B.class", "B"))));
    saved(zip_at("c.zip", ZIP(PLAIN_ZIP, class_at("C.class", "C"))));
    saved(class_at("D.class", "D"));
    saved(zip_at("deeper.jar/e.jar", ZIP(PLAIN_ZIP, class_at("E.class", "E"))));
    saved(text_at("._a.jar", "junk"));
    make_link("a-1.0.jar", "a.jar");
    ck_assert_str_eq(load(fixture_path("*")), "A B");
    ck_assert_uint_eq(loaded.problems.count, 0);
    load(fixture_path("absent/*"));
    assert_sole_problem(LOAD_UNREADABLE, "absent/*", "no such file");
    make_folder("empty");
    load(fixture_path("empty/*"));
    assert_sole_problem(LOAD_WARNING, "empty/*", "no .jar file");
}
END_TEST

START_TEST(a_cut_archive_behind_a_script_is_not_passed_over) {
    Text zip = ZIP((ZipForm){.prefix = "#!/bin/sh\nexit 0\n"}, class_at("A.class", "A"));
    zip.length -= 30;
    saved(zip_at("app", zip));
    load(fixture_path(""));
    assert_sole_problem(LOAD_UNREADABLE, "app", "cut short");
}
END_TEST

START_TEST(links_are_followed_once) {
    make_folder("in");
    make_folder("out");
    saved(class_at("in/B.class", "B"));
    saved(class_at("out/C.class", "C"));
    make_link("in/A.class", "B.class");
    make_link("in/loop", ".");
    make_link("in/more", "../out");
    make_link("out/back", "../in");
    ck_assert_str_eq(load(fixture_path("in")), "B C");
    ck_assert_str_eq(loaded.classes.items[0]->location, fixture_path("in/B.class"));
    ck_assert_uint_eq(loaded.problems.count, 0);
}
END_TEST

START_TEST(odd_files_are_reported_only_if_named_like_ours) {
    ck_assert_int_eq(mkfifo(fixture_path("pipe"), S_IRWXU), 0);
    ck_assert_int_eq(mkfifo(fixture_path("Pipe.class"), S_IRWXU), 0);
    make_link("gone", "nowhere");
    make_link("gone.jar", "nowhere");
    saved(text_at("page.jar", "<html>"));
    ck_assert_str_eq(load(fixture_path("")), "");
    assert_problem(0, LOAD_UNREADABLE, "Pipe.class", "not a regular file");
    assert_problem(1, LOAD_UNREADABLE, "gone.jar", "broken link");
    assert_problem(2, LOAD_UNREADABLE, "page.jar", "neither");
    ck_assert_uint_eq(loaded.problems.count, 3);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("loader");
    TCase *tests = fixture_case(suite, "loader");
    tcase_add_test(tests, content_counts_for_more_than_a_name);
    tcase_add_loop_test(tests, every_form_of_archive_gives_the_same_classes, 0, COUNT_OF(FORMS));
    tcase_add_test(tests, of_two_joined_zips_the_last_counts);
    tcase_add_test(tests, many_entries_come_in_the_order_of_their_names);
    tcase_add_test(tests, the_last_duplicate_wins);
    tcase_add_test(tests, a_stray_copy_comes_after_the_class_itself);
    tcase_add_loop_test(tests, the_manifest_decides_whether_releases_count, 0, COUNT_OF(MANIFESTS));
    tcase_add_test(tests, litter_and_modules_are_skipped);
    tcase_add_loop_test(tests, a_release_hides_later_versions_in_nested_jars_too, 0, COUNT_OF(RELEASES));
    tcase_add_loop_test(tests, every_form_of_archive_may_be_nested_under_any_name, 0, COUNT_OF(FORMS));
    tcase_add_test(tests, an_archive_in_a_jmod_is_named_as_not_checked);
    tcase_add_test(tests, a_bad_nested_archive_does_not_stop_the_others);
    tcase_add_loop_test(tests, the_container_decides_between_twins, 0, COUNT_OF(RIVALS));
    tcase_add_test(tests, libraries_count_in_the_order_of_the_archive);
    tcase_add_test(tests, several_paths_give_one_order);
    tcase_add_test(tests, newer_classes_are_read_with_one_warning);
    tcase_add_loop_test(tests, a_bad_entry_does_not_stop_the_others, 0, COUNT_OF(BAD_ENTRIES));
    tcase_add_test(tests, an_archive_has_a_limit_on_all_its_classes);
    tcase_add_test(tests, a_malformed_class_has_its_offset);
    tcase_add_test(tests, a_bad_file_has_a_clear_cause);
    tcase_add_test(tests, every_cut_download_is_refused);
    tcase_add_test(tests, a_stored_jar_does_not_pass_for_the_cut_one_around_it);
    tcase_add_test(tests, no_changed_byte_of_an_archive_loses_a_class_in_silence);
    tcase_add_test(tests, a_folder_gives_its_classes_and_those_of_its_archives);
    tcase_add_test(tests, unpacked_libraries_count_in_the_order_of_their_index);
    tcase_add_test(tests, a_wildcard_stands_for_the_jars_directly_in_a_folder);
    tcase_add_test(tests, a_cut_archive_behind_a_script_is_not_passed_over);
    tcase_add_test(tests, links_are_followed_once);
    tcase_add_test(tests, odd_files_are_reported_only_if_named_like_ours);
    return suite;
}
