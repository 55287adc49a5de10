@param java.time.Instant at
@param String as = "ago"
<time datetime="${at.toString()}" data-as="${as}" title="${Show.moment(at)}">${Show.moment(at)}</time>
