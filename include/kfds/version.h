#ifndef KFDS_VERSION_H
#define KFDS_VERSION_H

#define KFDS_VERSION "1.2.0"

/* Stamped into results. Every later release opens every earlier format. */
#define KFDS_FORMAT_VERSION 1

#endif
