#!/bin/sh
exec /bin/sh ./job.sh
