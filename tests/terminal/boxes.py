"""A curses program: boxes, styles, and a log that scrolls both ways between them."""

import curses


def entry(number):
    return f"entry {number} " + chr(ord("a") + number % 26) * (20 + number * 7 % 45)


def main(screen):
    screen.addstr(0, 0, " a title in reverse ".center(80), curses.A_REVERSE)
    screen.hline(1, 0, curses.ACS_HLINE, 80)
    screen.refresh()
    status = curses.newwin(3, 80, 27, 0)
    status.box()
    status.addstr(1, 2, "bold", curses.A_BOLD)
    status.addch(1, 10, curses.ACS_DIAMOND)
    status.refresh()

    log = curses.newwin(25, 80, 2, 0)
    log.scrollok(True)
    log.idlok(True)
    for number in range(45):
        log.addstr("\n" + entry(number))
        log.refresh()
    for number in range(19, 14, -1):
        log.scroll(-1)
        log.addstr(0, 0, entry(number))
        log.refresh()
    log.move(10, 0)
    log.insertln()
    log.refresh()
    log.move(4, 0)
    log.deleteln()
    log.refresh()

    dialogue = curses.newwin(5, 30, 8, 40)
    dialogue.box()
    dialogue.refresh()
    dialogue.addstr(2, 11, "FINISHED")
    dialogue.refresh()


curses.wrapper(main)
