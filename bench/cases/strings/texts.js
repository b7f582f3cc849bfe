// JavaScript functions of strings and lists, with a line of set-up where they need one.
'use strict';

const dayjs = require('dayjs');
const BigDecimal = require('js-big-decimal');
const truncate = require('html-truncate');
const statistics = require('simple-statistics');
const lite = require('stats-lite');
const ms = require('old-ms');
const bytes = require('bytes');

dayjs.extend(require('dayjs/plugin/duration'));

exports.seconds = (text) => dayjs.duration(text).asSeconds();
exports.round = (text, places) => BigDecimal.round(text, places);
exports.truncate = (html, length) => truncate(html, length);
exports.mode = (values) => statistics.mode(values);
exports.percentile = (values, share) => lite.percentile(values, share);
exports.ms = (text) => ms(text);
exports.bytes = (text) => bytes.parse(text);
