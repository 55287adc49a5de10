@param java.time.Instant at
@param String as = "ago"
<time datetime="${at.toString()}" data-as="${as}" title="${DisplayFormats.moment(at)}">${DisplayFormats.moment(at)}</time>
