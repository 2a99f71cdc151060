package xdf

import (
	"hash/crc32"
	"io"
	"iter"
)

// batchMark starts a batch: a boundary chunk, then the head of a chunk with the private tag "FV".
// That chunk holds the size and the CRC-32 of the chunks that make up the batch.
const (
	batchMark      = "\x01\x12" + boundary + "\x01\x0aFV"
	batchHeadBytes = len(batchMark) + 8
)

// Batch is a run of whole chunks that has passed its checksum.
type Batch struct {
	Offset, End int64  // in the file
	Chunks      []byte // valid until the next batch
}

// AppendBatch appends whole chunks as a batch.
func AppendBatch(dst, chunks []byte) []byte {
	dst = le.AppendUint32(append(dst, batchMark...), uint32(len(chunks)))
	return append(le.AppendUint32(dst, crc32.ChecksumIEEE(chunks)), chunks...)
}

// Batches yields the sound batches from an offset on. Whatever lies between one's End and the next
// one's Offset is damaged.
func Batches(file *io.SectionReader, offset int64) iter.Seq2[Batch, error] {
	return func(yield func(Batch, error) bool) {
		var reader batchReader
		for at := offset; at < file.Size(); {
			batch, isSound, err := reader.read(file, at)
			switch {
			case err != nil:
			case !isSound:
				at, err = find(file, at+1, batchMark)
			case !yield(batch, nil):
				return
			default:
				at = batch.End
			}
			if err != nil {
				yield(Batch{}, err)
				return
			}
		}
	}
}

type batchReader struct {
	head, chunks []byte
}

func (r *batchReader) read(file *io.SectionReader, offset int64) (b Batch, isSound bool, err error) {
	head := extent{offset, int64(batchHeadBytes)}
	if head.end() > file.Size() {
		return b, false, nil
	}
	if r.head, err = head.read(file, r.head); err != nil {
		return b, false, err
	}
	mark, check := r.head[:len(batchMark)], r.head[len(batchMark):]
	body := extent{head.end(), int64(le.Uint32(check))}
	isPlausible := body.size > 0 && body.size <= maxChunkBytes && body.end() <= file.Size()
	if string(mark) != batchMark || !isPlausible {
		return b, false, nil
	}
	if r.chunks, err = body.read(file, r.chunks); err != nil {
		return b, false, err
	}
	return Batch{offset, body.end(), r.chunks}, crc32.ChecksumIEEE(r.chunks) == le.Uint32(check[4:]), nil
}
